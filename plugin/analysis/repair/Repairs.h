// Offers the changes that end a conflict, each checked by analysing the changed program.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// Gives each of \p Conflicts, which are all those of the program, at most one repair of each kind.
void addRepairs(std::vector<Conflict> &Conflicts, Context &Ctx);

} // namespace chrconf
