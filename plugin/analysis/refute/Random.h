// A seeded sequence of choices that is the same on every machine.
#pragma once

#include "ir/Term.h"

namespace chrconf {

class Random {
public:
  explicit Random(uint64_t Seed) : Last(Seed) {}

  size_t below(size_t Bound) {
    Last = mix(Last, ++Count);
    return (Last >> 16U) % Bound;
  }
  bool oneIn(size_t Odds) { return below(Odds) == 0; }
  template <typename Range>
  const auto &among(const Range &Choices) {
    return Choices[below(Choices.size())];
  }

private:
  uint64_t Last;
  uint64_t Count = 0;
};

} // namespace chrconf
