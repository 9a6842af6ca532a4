// The question that a program with `in_order` is asked, and the hints of it for other programs.
#pragma once

#include "analysis/run/RuleApplier.h"
#include "ir/InOrder.h"

namespace chrconf {

/// Searches the runs of the program, and tries to prove it deterministic if none differ. It takes
/// new budgets, so it must not be called during an `attempt`.
InOrderResult checkInOrder(RuleApplier &Applier);

/// The inputs to declare, if the conflicts in \p Found mostly vanish once a query holds only those
/// and the rules are tried in order.
std::optional<InputSet> relianceOnOrder(RuleApplier &Applier, const Result &Found);

} // namespace chrconf
