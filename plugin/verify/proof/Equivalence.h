// Equivalence of symbolic states. True is certain, and false means "not shown".
#pragma once

#include "verify/proof/State.h"

namespace chrconf::verify {

/// Whether the built-ins of each state entail that, for some values of the other's variables, the
/// atoms, the global variables and the built-ins of the other are its own.
bool areEquivalent(Session &Run, const State &A, const State &B);

/// Whether \p Shown is a picture of \p S, which descends from \p Ancestor.
bool depicts(Session &Run, const Snapshot &Shown, const State &S, const State &Ancestor);

} // namespace chrconf::verify
