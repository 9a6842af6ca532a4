// A normal form for the bitwise operators, which decides most equalities without the solver.
#pragma once

#include "theory/Budget.h"

#include "ir/Term.h"

#include <optional>

namespace chrconf {

/// Whether \p T is one of the operators that treat each bit of an integer by itself.
bool isBitwise(const Term &T);
/// Whether \p T is a bitwise operator, a shift or `PopCount`.
bool isBitOperation(const Term &T);

/// The exponent of \p T, if it is a literal power of two.
std::optional<unsigned> exponentOf(const Term &T);

/// The normal form of \p T, which is bitwise, and whose operands are integers in normal form. Two
/// expressions over a few operands get the same form if they are the same function of those.
Term normalizeBitwise(const Term &T, Budget &Work);

} // namespace chrconf
