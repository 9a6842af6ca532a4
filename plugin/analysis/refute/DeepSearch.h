// Looks for a conflict that no single peak shows: one that arises after the two sides of a peak
// have joined, or through a guard that a binding elsewhere makes false.
#pragma once

#include "analysis/refute/Refuter.h"

namespace chrconf {

/// \p Overlapping are the pairs of \p Members that may have a critical peak.
std::optional<Conflict> findDeepConflict(Context &Ctx, Refuter &Refute, const RuleIds &Members,
                                         const RulePairs &Overlapping);

} // namespace chrconf
