// Shows that two states never meet again. `Conflict::Evidence` lists the ways.
#pragma once

#include "analysis/refute/ReachableStates.h"

namespace chrconf {

struct NonJoinability {
  uint32_t Left = 0; ///< A node among the states that the left side reaches.
  uint32_t Right = 0;
  Conflict::Evidence Why = Conflict::Evidence::FinalStates;
};

/// A state of \p Left and a state of \p Right that reach no common state. The two may be one
/// object.
std::optional<NonJoinability> findNonJoinability(const ReachableStates &Left,
                                                 const ReachableStates &Right, RuleApplier &Applier,
                                                 size_t MaxStates);

} // namespace chrconf
