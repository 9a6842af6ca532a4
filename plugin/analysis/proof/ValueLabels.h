// Decreasing diagrams in which a propagation step is labelled by a value, and not by its rule.
//
// Where one rule derives values and another keeps only the best, as in shortest paths, a peak
// closes by deriving again from the better value. No order on rules makes that step smaller than
// the first one, but an order on the derived values does. `ValueLabelling` defines the labels.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// \p Index holds a whole group, all modelled. \p Pairs are those that may have a critical peak.
std::optional<Proof> proveByValueLabels(Context &Ctx, const RuleIndex &Index,
                                        const RulePairs &Pairs);

} // namespace chrconf
