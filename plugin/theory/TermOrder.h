// Prolog's standard order, which is total on ground terms: of `A @< B`, `A == B` and `B @< A`,
// exactly one holds. It needs no solver, since a set of its conditions can fail only by a cycle.
#pragma once

#include "theory/Budget.h"

#include "ir/Term.h"

namespace chrconf {

/// Whether \p Condition is the test `A @< B` on ground terms, or its negation.
bool isTermOrder(const Term &Condition);

/// The normal form of \p Test, which is such a test on operands in normal form.
Term normalizeTermOrder(const Term &Test);

/// The equations that the cycles among \p Constraints imply, or `false` for a strict cycle.
Terms consequencesOfTermOrder(const Terms &Constraints, Budget &Work);

/// The condition that the ground value \p A comes before \p B, in the total order of their type:
/// that of integers, of strings or of a user's type, and otherwise the standard order.
Term comesBefore(const Term &A, const Term &B);

} // namespace chrconf
