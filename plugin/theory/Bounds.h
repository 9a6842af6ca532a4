// Compares the constant bounds on each integer, which settles most pairs of guards without Z3.
#pragma once

#include "ir/Term.h"

namespace chrconf {

/// Whether some integer lies above one of \p Conditions and below another, with no value between.
bool boundsContradict(const Terms &Conditions);

} // namespace chrconf
