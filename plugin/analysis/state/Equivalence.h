// Equivalence of states: equal multisets of atoms, modulo the built-ins and the names of locals.
#pragma once

#include "analysis/state/State.h"

namespace chrconf {

/// Equal for equivalent states, as far as `areEquivalent` can tell.
uint64_t equivalenceHash(const State &S);

/// Equal for states that differ only in the names of their locals.
uint64_t variantHash(const State &S);

/// A condition under which each instance of \p Specific is an instance of \p General.
Term inclusion(const State &Specific, const State &General, Theory &Logic);

/// Whether each state's built-ins entail its inclusion in the other. True is certain, and false
/// means "not shown".
bool areEquivalent(const State &A, const State &B, Theory &Logic);

/// Whether some renaming of locals may make the atoms and bindings equal. For states without
/// operations, false is certain.
bool mayBeEquivalent(const State &A, const State &B, Theory &Logic);

} // namespace chrconf
