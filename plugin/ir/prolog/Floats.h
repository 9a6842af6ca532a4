// SWI-Prolog's arithmetic where a float is involved, for the theory and the evaluator alike.
//
// Operands are integer or float literals. A result is null where SWI-Prolog raises an error, where
// an integer would be rounded, or where no term stands for the value.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace chrconf::prolog {

/// \p Number as a double, if that is exact.
std::optional<double> exactDouble(const Term &Number);

/// The term for a computed \p Value. There is none for -0.0, and an infinity or NaN is an error.
Term floatResult(double Value);

/// Compares two numbers by value. None if that cannot be done exactly, or if one is NaN.
std::optional<int> compareNumbers(const Term &A, const Term &B);

/// Whether an operand is a float, or \p Code is a `/` whose result is no integer.
bool needsFloats(Op Code, const Term &A, const Term &B);

/// Applies the arithmetic operation \p Code, in floating point but for `Min` and `Max`. A unary
/// one ignores \p B.
Term computeWithFloats(Op Code, const Term &A, const Term &B);

} // namespace chrconf::prolog
