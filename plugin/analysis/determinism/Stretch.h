// Proves that a part of a run has one result, whatever the order in which its rules fire.
#pragma once

#include "analysis/determinism/Knowledge.h"

namespace chrconf::determinism {

/// A part of a run in which only `Rules` fire, and at whose end none of them has a match left.
struct Stretch {
  RuleIds Rules; ///< Ascending.
  Position Start;
  IndexSet Arriving; ///< The inputs that are told during it.
  IndexSet Unused;   ///< The constraints whose atoms have fired no propagation before it.
  bool IsWholeRun = false;
};

/// Why \p Part may have several results. If it has one, \p Assumed gets what that rests on.
std::optional<Stop> proveOneResult(const Stretch &Part, Knowledge &Known,
                                   std::vector<Assumption> &Assumed);

/// An effect stays when Prolog backtracks. So it matters how often \p Rules succeed, and how many
/// of their effects come before a failure. This says where that may depend on their order.
std::optional<Stop> checkBacktracking(const RuleIds &Rules, const Knowledge &Known);

} // namespace chrconf::determinism
