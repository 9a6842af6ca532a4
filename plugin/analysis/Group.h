// Decides the confluence of one set of rules, from its critical peaks.
//
// Each peak gets a search for a join and a search for a counterexample, in rounds of growing
// effort. So one hard peak does not hide an easy conflict elsewhere.
#pragma once

#include "analysis/ConfluenceResult.h"
#include "analysis/refute/Refuter.h"

namespace chrconf {

/// \p Members must be sorted. Joins use only those rules, but \p Refute runs the whole program: so
/// pass it only for a group that shares no constraint with the other rules.
ConfluenceResult checkGroup(Context &Ctx, const RuleIds &Members, Criterion Allowed,
                            Refuter *Refute);

} // namespace chrconf
