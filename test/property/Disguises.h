// Changes to a program that leave its verdicts as they are.
#pragma once

#include "Dice.h"
#include "ir/Program.h"

namespace chrconf::property {

/// With its rules, their heads and its invariants in another order.
Program reordered(Program Source, Dice &Roll);
/// With other names for its constraints and constructors, and other numbers for its variables.
Program renamed(Program Source, Dice &Roll);
/// With its rules spread over nested modules, one of which arrives twice.
Program inModules(const Program &Source, Dice &Roll);

} // namespace chrconf::property
