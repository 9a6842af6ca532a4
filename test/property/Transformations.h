// Changes to a program that leave its verdicts as they are.
#pragma once

#include "RandomSource.h"
#include "ir/Program.h"

namespace chrconf::property {

/// \p Source with its rules, their heads and its invariants in another order.
Program reordered(Program Source, RandomSource &Rng);
/// \p Source with other names for its constraints and constructors, and other numbers for its
/// variables.
Program renamed(Program Source, RandomSource &Rng);
/// \p Source with its rules spread over nested modules, one of which may be included twice.
Program inModules(const Program &Source, RandomSource &Rng);

} // namespace chrconf::property
