// Shows that a guard is *not* entailed, which `Theory::entails` cannot: its "no" means "not shown".
#pragma once

#include "theory/Theory.h"

namespace chrconf {

/// True only if \p Guard certainly does not follow from \p Constraints, which must be disequations
/// between terms. Either unification shows that, or values were found and checked that satisfy the
/// constraints and not the guard. The guard may bind the variables from \p FirstLocal on.
bool isFalsifiable(const Term &Guard, const Terms &Constraints, VarId FirstLocal, Theory &Logic);

} // namespace chrconf
