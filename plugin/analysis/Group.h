// Decides the confluence of one set of rules, from its critical peaks.
//
// Each peak is attacked from both sides in rounds of growing effort: a search for a join, then a
// search for a counterexample. So one hard peak does not hide an easy conflict elsewhere.
#pragma once

#include "analysis/Findings.h"
#include "analysis/refute/Refuter.h"

namespace chrconf {

/// \p Members must be sorted. Joins use only those rules, but \p Refute runs the whole program: so
/// pass it only for a group that shares no constraint with the other rules.
Findings checkGroup(Context &Ctx, const Rules &Members, Criterion Allowed, Refuter *Refute);

/// Why the case \p Open, of a peak that was given the shape \p Allowed, was not closed.
Obstacle obstacleFor(const Case &Open, Context &Ctx, Criterion Allowed);

struct Rivals {
  std::vector<std::pair<RuleId, RuleId>> Pairs; ///< The earlier rule first.
  bool Complete = false;                        ///< Otherwise there are too many.
};

/// The pairs of \p Index that may have a critical peak.
Rivals rivals(const RuleIndex &Index, Context &Ctx);

} // namespace chrconf
