// Joins critical peaks where only a proof is wanted, so that the first open peak ends the search.
#pragma once

#include "analysis/proof/Cases.h"
#include "ir/Determinism.h"

namespace chrconf::determinism {

/// Appends the cases of \p ThePeak to \p Out if it joins by the rules of \p Index.
bool joins(const Peak &ThePeak, const RuleIndex &Index, Context &Ctx, Cases &Out);

/// Joins every peak among the rules of \p Index, or names two rules that have an open one.
std::optional<DeterminismObstacle> joinAll(const RuleIndex &Index, Context &Ctx, Cases &Out);

} // namespace chrconf::determinism
