// Looks for faults by running many small queries with the rules in the order written.
#pragma once

#include "analysis/run/RuleApplier.h"
#include "ir/InOrder.h"

namespace chrconf {

/// Fills in the runs, witnesses, loops and breaches of \p Out, for its inputs. It does not throw.
void searchRuns(RuleApplier &Applier, InOrderResult &Out);

/// A query of \p Inputs that never ends, from a short search. It does not throw.
std::optional<EndlessRun> findEndlessRun(RuleApplier &Applier, const InputSet &Inputs);

} // namespace chrconf
