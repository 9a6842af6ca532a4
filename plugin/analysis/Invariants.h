// Proves that no rule leads from a state that satisfies the invariants to one that does not.
//
// The proofs are by mutual induction: each may assume that all the proved invariants held before
// the step. An invariant that fails is withdrawn, and the others are proved again without it.
#pragma once

#include "analysis/refute/Refuter.h"

namespace chrconf {

enum class Witnesses : uint8_t { None, Wanted };

/// Fills in `Forbidden` and `UnprovedInvariants`, and returns the steps found to break any.
std::vector<Fault> checkInvariants(Context &Ctx, Refuter &Refute, Witnesses Which);

/// Visits the states from which \p C adds an atom that completes a match of \p Never, until the
/// visitor returns false. Each has the heads of \p C, and then the other atoms of the match.
bool forEachBreakingState(const PreparedClause &C, const PreparedClause &Never, Theory &Logic,
                          const std::function<bool(const State &)> &Visit);

} // namespace chrconf
