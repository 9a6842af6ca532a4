// Tries the criteria for confluence in order, on a group of rules whose peaks all join.
#pragma once

#include "analysis/proof/OverlappingRules.h"
#include "analysis/proof/RuleLabels.h"

namespace chrconf {

/// \p Joined holds the cases of all peaks of \p Pairs. The result is a proof or an obstacle.
CriterionResult applyCriteria(Context &Ctx, const RuleIndex &Index, const RulePairs &Pairs,
                              Cases &Joined, Criterion Allowed);

} // namespace chrconf
