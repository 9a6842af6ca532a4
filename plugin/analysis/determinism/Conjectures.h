// Finds invariants of the runs in the written order: it guesses many, and keeps those that every
// firing preserves, given the others and what the order of the rules says.
#pragma once

#include "analysis/determinism/Knowledge.h"

namespace chrconf::determinism {

/// Fills in `Knowledge::Conjectures`, with the declared invariants first.
void inferInvariants(Knowledge &Known);

/// The conjecture that no two atoms of \p Id agree in the arguments \p Key.
Conjecture keyOf(SymbolId Id, std::vector<size_t> Key, Outline &Plan);

} // namespace chrconf::determinism
