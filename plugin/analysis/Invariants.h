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

} // namespace chrconf
