// SWI-Prolog's arithmetic on concrete numbers, with its default flags.
#pragma once

#include "ir/prolog/Floats.h"

#include <optional>

namespace chrconf::prolog {

/// What an arithmetic function makes of integers and floats.
enum class Numeric : uint8_t {
  Generic,  ///< Integers give an integer, and floats a float.
  Integral, ///< It takes and gives integers.
  Rounding, ///< It gives an integer for any number.
  Floating, ///< It may give a float for integers.
  Impure,   ///< Its value changes from call to call.
};

/// None if \p Expression's functor is no arithmetic function.
std::optional<Numeric> classifyFunction(const Term &Expression);

/// Whether the compound \p Expression may give a float though its operands are integers.
bool mayGiveFloat(const Term &Expression);

/// Whether \p Expression may give an infinity or NaN. Most functions raise an error instead, but
/// rounding one gives it back.
bool mayBeNonFinite(const Term &Expression);

/// The comparison that \p Goal is, if it is an arithmetic one.
std::optional<Op> comparisonOf(const Term &Goal);

/// The function of \p Expression, applied to the numbers \p A and \p B; a unary one is given its
/// operand twice. Null as for `evaluate`.
Term applyFunction(const Term &Expression, const Term &A, const Term &B);

/// Null where SWI-Prolog raises an error, or where the result has no exact IR term.
Term evaluate(const Term &Expression);

} // namespace chrconf::prolog
