// The conventions of the IR that front ends keep and that a file may break. The theory is sound,
// and safe to call, only on terms that keep them.
#pragma once

#include "verify/Session.h"

namespace chrconf::verify {

void checkWellFormed(Session &Run);

/// Constructors, literals and variables, and operations on operands of the right kind.
void checkExpression(const Term &T, Session &Run);
/// An expression of type `Bool`.
void checkCondition(const Term &T, Session &Run);

} // namespace chrconf::verify
