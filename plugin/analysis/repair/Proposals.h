// Changes that might end a conflict. None of them has been checked.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// Guards come first, then invariants, then rules, and within each the likeliest first.
std::vector<Conflict::Repair> proposeRepairs(const Conflict &Found, Context &Ctx,
                                             const RuleIndex &Index);

} // namespace chrconf
