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

/// True is certain: each state's built-ins entail its inclusion in the other.
bool areEquivalent(const State &A, const State &B, Theory &Logic);

/// For states without operations, false is certain: no renaming of locals makes the atoms and
/// bindings equal.
bool mayBeEquivalent(const State &A, const State &B, Theory &Logic);

} // namespace chrconf
