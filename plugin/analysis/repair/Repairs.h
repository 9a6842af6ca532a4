// Offers the changes that end a conflict, each checked by analysing the changed program.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// Infers the contract, and gives each conflict at most one repair of each kind.
void addRepairs(Result &Out, Context &Ctx);

} // namespace chrconf
