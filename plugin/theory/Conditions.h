// Builders for conditions, which fold constants and flatten as they go.
#pragma once

#include "ir/Term.h"

#include <algorithm>

namespace chrconf {

Term allOf(const Terms &Conditions);
Term anyOf(const Terms &Conditions);
/// The classical complement, pushed inwards. That of `Same` on terms is `Apart`, which is the
/// complement only once the terms are ground.
Term negation(const Term &Condition);
inline Term same(const Term &A, const Term &B) { return Term::operation(Op::Same, {A, B}); }

inline bool contains(const Terms &All, const Term &T) {
  return std::find(All.begin(), All.end(), T) != All.end();
}
/// Whether \p T is certain to stand for an integer.
inline bool isBoundInteger(const Term &T) { return T.isGround() && T.type().is(TypeKind::Integer); }

/// The operands of an `And`, nothing for `true`, and otherwise the condition itself.
Terms conjuncts(const Term &Condition);

/// The condition under which evaluating \p Expression, left to right and with short circuits, does
/// not divide by zero.
Term definedness(const Term &Expression);

/// Whether \p Condition is about scalars alone, so that the solver can decide it.
bool isScalarCondition(const Term &Condition);
/// Whether \p Condition is `X != Y` on variables or literals of a type with so many values that any
/// set of such conditions can be satisfied.
bool isPlainDisequality(const Term &Condition);

} // namespace chrconf
