// The last search for a counterexample in a Prolog program. Its goals hide from the critical peaks
// which values matter, and which atoms a body adds. So this search starts from queries such as the
// author might write.
#pragma once

#include "analysis/run/RuleApplier.h"

namespace chrconf {

/// It spends what is left of the budget at most, and does not throw.
std::optional<Conflict> findConflictByQueries(RuleApplier &Applier);

} // namespace chrconf
