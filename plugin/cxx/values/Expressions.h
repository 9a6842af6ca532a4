// Builds IR expressions by C++'s rules, and simplifies what is constant on the way.
#pragma once

#include "ir/Term.h"

namespace chrconf::cxx {

/// The type of the integers within a `chr::term`.
inline Type termInteger() { return Type::integer(64); }

/// Whether the theory can compute with values of this type: integers and floats.
bool isNumeric(const Type &Ty);

/// Whether \p To is \p From, or an integer type that holds all its values.
bool keepsValues(const Type &From, const Type &To);

/// The type after C++'s integral promotions.
Type promote(const Type &Ty);
/// The type that C++'s usual arithmetic conversions give two integers, Booleans or floats.
Type commonType(const Type &A, const Type &B);
/// \p Value converted as by `static_cast`. Both types are integers, Booleans or floats.
Term convert(const Term &Value, const Type &To);
/// \p Value as a literal of an integer or floating type.
Term number(Int Value, const Type &Ty);

Term negation(const Term &Condition);
/// `And` or `Or`, flattened but not simplified.
Term junction(Op Code, const Term &A, const Term &B);
/// Conjunction and disjunction, from left to right with short-circuit.
Term both(const Term &A, const Term &B);
Term either(const Term &A, const Term &B);
/// `Condition ? Then : Else`. A null branch is one that is never taken.
Term choice(const Term &Condition, const Term &Then, const Term &Else);

/// Bit operations on an integer, as arithmetic where a constant allows that. A count must be below
/// the width, and not negative.
Term shiftLeft(const Term &Value, const Term &Count);
Term shiftRight(const Term &Value, const Term &Count);
Term bitwiseAnd(const Term &A, const Term &B);
Term complement(const Term &Value);

/// Whether \p Condition plainly says that \p Value is not zero.
bool excludesZero(const Term &Condition, const Term &Value);
/// Whether the integer \p Value is plainly at least 0 and below \p Limit where \p Conditions hold.
bool isPlainlyBelow(const Term &Value, Int Limit, const Terms &Conditions);

} // namespace chrconf::cxx
