// Bounded ascent: confluence of rules that run for ever because something keeps growing.
//
// The steps of the growing rules get levels, which `Levelling` defines. Without the steps above any
// one level, those rules terminate, so they can be inductive. If no join climbs above its peak, the
// usual criteria then apply below every level, and any two derivations lie below some level.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// \p Index holds a whole group, all modelled. \p Pairs are those that may have a critical peak.
std::optional<Proof> proveByAscent(Context &Ctx, const RuleIndex &Index, const RulePairs &Pairs);

} // namespace chrconf
