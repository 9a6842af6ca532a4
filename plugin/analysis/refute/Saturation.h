// A finite over-approximation of the states that one state reaches, in which an atom that
// propagation has added is present any number of times.
#pragma once

#include "analysis/run/RuleApplier.h"

namespace chrconf {

class Saturation {
public:
  /// None if it needs more than \p MaxStates states, or a step is not certain. \p S must be exact.
  static std::optional<Saturation> of(const State &S, RuleApplier &Applier, size_t MaxStates);
  bool isDisjointFrom(const Saturation &Other, Budget &Work) const;

private:
  struct AbstractState {
    bool Failed = false;
    Terms Globals; ///< Here and below, locals are anonymized.
    Terms Counted; ///< The atoms whose number is known, sorted.
    Terms Unlimited;
  };
  std::vector<AbstractState> Reached;
};

} // namespace chrconf
