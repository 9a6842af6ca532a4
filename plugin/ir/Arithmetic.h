// What the arithmetic operators and the comparisons mean on plain numbers. The theory, the Prolog
// evaluator and the converters all compute with these, and add the limits of their own types.
#pragma once

#include "ir/Op.h"
#include "ir/Type.h"

#include <optional>

namespace chrconf {

/// Whether \p Value is small enough to compute with: an `Int` then has room for a sum of two.
constexpr bool isComputable(Int Value) {
  constexpr Int Bound = Int{1} << 125U;
  return -Bound < Value && Value < Bound;
}

/// The arithmetic operator \p Code on the mathematical integers. A unary one ignores \p B. None for
/// a division by zero, for the `PopCount` of a negative number, and if an operand or the result is
/// not `isComputable`.
std::optional<Int> computeOnIntegers(Op Code, Int A, Int B);

/// The same in IEEE 754 arithmetic, for `float` and `double`. None for a division by zero, and for
/// an operator that takes only integers.
template <typename Real>
std::optional<Real> computeOnFloats(Op Code, Real A, Real B);

/// The comparison \p Code, by the operators of \p T.
template <typename T>
bool compareValues(Op Code, const T &A, const T &B) {
  switch (static_cast<ComparisonOp>(Code)) {
  case ComparisonOp::Eq:
    return A == B;
  case ComparisonOp::Ne:
    return A != B;
  case ComparisonOp::Lt:
    return A < B;
  case ComparisonOp::Le:
    return A <= B;
  case ComparisonOp::Gt:
    return A > B;
  case ComparisonOp::Ge:
    return A >= B;
  }
  wrongOpClass();
}

} // namespace chrconf
