// The question that a program with `in_order` is asked.
#pragma once

#include "analysis/run/RuleApplier.h"
#include "ir/InOrder.h"

namespace chrconf {

/// Searches the runs of the program, and tries to prove it deterministic if none differ. It takes
/// new budgets, so it must not be called during an `attempt`.
InOrderResult checkInOrder(RuleApplier &Applier);

} // namespace chrconf
