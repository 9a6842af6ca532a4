// Compares the constant bounds on each integer, which settles most pairs of guards without Z3.
#pragma once

#include "ir/Term.h"

namespace chrconf {

/// Whether \p Conditions give some integer a lower and an upper bound with no value between them.
bool boundsContradict(const Terms &Conditions);

} // namespace chrconf
