// The only interface to Z3, which is started when the first question needs it.
#pragma once

#include "theory/Simplifier.h"

namespace chrconf {

class Solver {
public:
  /// \p Effort bounds each question, in Z3's resource units.
  explicit Solver(uint32_t Effort);
  ~Solver();

  enum class Answer : uint8_t { Unsatisfiable, Possible, GaveUp };

  /// Only `Unsatisfiable` is certain. With `Possible`, \p Model, if given, gets a guess at the
  /// numbers and Booleans of a solution.
  Answer check(const Terms &Conditions, Budget &Work, Bindings *Model = nullptr);

  uint64_t calls() const { return Calls; }

private:
  struct Instance;
  std::unique_ptr<Instance> Z3;
  uint32_t Effort;
  uint64_t Calls = 0;
};

} // namespace chrconf
