// Invariants in proofs: that a state matches one, and that no rule leads to a state that does.
#pragma once

#include "verify/proof/State.h"

#include <set>

namespace chrconf::verify {

/// Into `Program::Invariants`.
using InvariantIndexes = std::set<uint32_t>;

/// Whether each instance of \p S matches one of \p Assumed.
bool isExcluded(Session &Run, const State &S, const InvariantIndexes &Assumed);

/// Checks that a step from a state that matches none of \p Assumed gives another such state.
void checkInvariantsKept(Session &Run, const InvariantIndexes &Assumed);

} // namespace chrconf::verify
