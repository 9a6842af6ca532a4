// Whether the final store is unique when each propagation fires once for each tuple of atoms, as it
// does in a real engine. Confluence in the paper's semantics does not imply that.
#pragma once

#include "analysis/refute/Refuter.h"

namespace chrconf {

/// Whether the proof \p Confluent also shows that the final store is unique under a history.
bool survivesHistory(const Proof &Confluent, Context &Ctx);

/// Queries that end in two different stores, from an empty history.
std::vector<Conflict> findHistoryConflicts(Context &Ctx, Refuter &Refute);

} // namespace chrconf
