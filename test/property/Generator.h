// Small random programs, in the IR that the C++ front end makes.
#pragma once

#include "Dice.h"
#include "ir/Program.h"

namespace chrconf::property {

Program randomProgram(Dice &Roll);

/// Atoms that make two or three rules of \p Source overlap, if their guards allow.
Terms randomQuery(const Program &Source, Dice &Roll);

} // namespace chrconf::property
