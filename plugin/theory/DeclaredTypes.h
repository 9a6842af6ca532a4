// A program as it acts on the states whose atoms have their declared types.
#pragma once

#include "ir/Program.h"

namespace chrconf {

/// Whether \p Declared is about a ground argument of a constraint of \p Source, and suits its type.
bool isWellFormed(const ArgumentType &Declared, const Program &Source);

/// The pattern of the atoms that break \p Declared, which must be well-formed.
Invariant invariantOf(const ArgumentType &Declared, const Program &Source);

/// \p Source with an invariant for each of its argument types in \p Chosen, after its own, and with
/// guards that say which arguments of the heads are natural.
///
/// If the result keeps those invariants, then from a query that satisfies them its guards always
/// hold, and it has just the derivations of \p Source.
Program withinTypes(Program Source, const std::vector<uint32_t> &Chosen);

} // namespace chrconf
