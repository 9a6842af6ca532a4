// Lists the pairs of rules whose heads overlap.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

struct OverlappingRules {
  RulePairs Pairs;       ///< The earlier rule first.
  bool Complete = false; ///< Otherwise there are too many.
};

/// The pairs of \p Index that may have a critical peak.
OverlappingRules overlappingRules(const RuleIndex &Index, Context &Ctx);

} // namespace chrconf
