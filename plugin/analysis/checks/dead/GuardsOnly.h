// Copies of a program whose bodies do nothing, for asking where its rules apply: a rule fires
// whatever its body would then demand of the arguments.
#pragma once

#include "ir/Program.h"

namespace chrconf {

/// Proofs take Prolog's operands for integers, but a query may hold floats and expressions too.
enum class Operands : uint8_t { AsInProofs, Floats, Expressions };

Program guardsOnly(Program Source, Operands Allowed);

} // namespace chrconf
