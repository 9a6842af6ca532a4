// Changes that might end a conflict. The author might want each, but none has been checked.
#pragma once

#include "analysis/repair/Intent.h"

namespace chrconf {

/// Guards come first, then invariants, then rules, and within each the likeliest first.
std::vector<Conflict::Repair> proposeRepairs(const Conflict &Found, const Intent &Author,
                                             Context &Ctx, const RuleIndex &Index);

} // namespace chrconf
