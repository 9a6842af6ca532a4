// Finds the rules that SWI-Prolog compiles wrongly if a declared mode does not hold.
#pragma once

#include "prolog/lower/OperandAnalysis.h"

namespace chrconf::prolog {

/// The goal `unproved_mode(Declaration, Argument)` if the mode of a head of \p R misleads
/// SWI-Prolog's compiler, or null.
///
/// The compiler matches a `+` or `-` argument by unifying, and does not wake the constraint when it
/// is bound. That shows if the rule looks at a `-` argument, or at a `+` one that may be unbound.
Term misleadingMode(const WrittenRule &R, const Declarations &Declared);

} // namespace chrconf::prolog
