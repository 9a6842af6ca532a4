// Finds the declared modes and types that the rules themselves may break.
//
// SWI-Prolog does not check a mode, so a proof may rely on one only if every call keeps to it. This
// is an abstract interpretation of the rules and of the predicates that they call. It starts from
// the declarations, and weakens them until the bodies keep to what the heads assume.
//
// A proof lets rules fire in any order, so it takes the call of a constraint to bind nothing. The
// compiler needs a mode only in Prolog's runs, where a call returns after its rules have fired.
#pragma once

#include "prolog/lower/OperandAnalysis.h"

namespace chrconf::prolog {

void inferModes(Declarations &Declared, const std::vector<WrittenRule> &Rules, const Database &Code,
                const OperandAnalysis &Operands);

} // namespace chrconf::prolog
