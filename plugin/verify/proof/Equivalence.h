// Equivalence of symbolic states. The answer true is certain, and false means "not shown".
#pragma once

#include "verify/proof/State.h"

namespace chrconf::verify {

/// Whether each state is an instance of the other: its built-ins entail that, for some values of
/// the other's variables, the atoms and global variables are equal and the other's built-ins hold.
bool areEquivalent(Session &Run, const State &A, const State &B);

/// Whether the snapshot \p Shown stands for the state \p S, which is derived from \p Ancestor.
bool isSnapshotOf(Session &Run, const Snapshot &Shown, const State &S, const State &Ancestor);

} // namespace chrconf::verify
