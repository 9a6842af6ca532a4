// A finite over-approximation of the states that one state reaches, in which an atom that
// propagation has added is present any number of times.
#pragma once

#include "analysis/run/RuleApplier.h"

namespace chrconf {

class Saturation {
public:
  /// None if there is none within \p MaxStates. \p S must be exact.
  static std::optional<Saturation> of(const State &S, RuleApplier &Applier, size_t MaxStates);
  bool isDisjointFrom(const Saturation &Other, Budget &Work) const;

private:
  struct Summary {
    bool Failed = false;
    Terms Globals; ///< These all have their locals anonymized.
    Terms Counted; ///< Sorted.
    Terms Unlimited;
  };
  std::vector<Summary> Reached;
};

} // namespace chrconf
