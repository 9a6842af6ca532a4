// Decides whether the heads and guards of a constraint's rules leave no case out.
#pragma once

#include "prolog/lower/OperandAnalysis.h"

namespace chrconf::prolog {

/// Whether one of \p Rules, which remove the same constraint, fires on each of its atoms alone or
/// raises an error. \p Ground says which of the atom's arguments are ground.
bool isAlwaysRemoved(const std::vector<const WrittenRule *> &Rules, const std::vector<bool> &Ground,
                     const Declarations &Declared, const Database &Code,
                     const OperandAnalysis &Operands);

} // namespace chrconf::prolog
