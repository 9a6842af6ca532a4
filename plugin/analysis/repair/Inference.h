// Infers the contract that a program's author takes for granted.
//
// The candidates are the keys and single atoms that the open peaks violate, and then bounds and
// modes. Those that the rules do not keep are withdrawn. If the others close all peaks, they are
// dropped one by one, the most severe first, for as long as that stays so. The program is then
// analysed once more, with just what is left.
#pragma once

#include "analysis/repair/Intent.h"

namespace chrconf {

/// Fills in `Inferred`, which stays valid if the budget runs out. It may give a conflict another
/// query.
void inferContract(Result &Out, const Intent &Author, Context &Ctx);

} // namespace chrconf
