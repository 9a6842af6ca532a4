// Finds the rules that an engine never fires, given that it tries them in order.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

std::vector<DeadRule> findDeadRules(Context &Ctx);

} // namespace chrconf
