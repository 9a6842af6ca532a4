// Finds the rules that always fire again on their own result, with nothing to stop them.
#pragma once

#include "analysis/refute/Refuter.h"

namespace chrconf {

std::vector<Loop> findLoops(Context &Ctx, Refuter &Refute);

} // namespace chrconf
