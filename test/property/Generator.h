// Small random programs, in the IR that the C++ front end makes.
#pragma once

#include "RandomSource.h"
#include "ir/Program.h"

namespace chrconf::property {

Program randomProgram(RandomSource &Rng);
/// A program in which a term or an integer mostly grows for ever.
Program randomGrowingProgram(RandomSource &Rng);

/// Atoms that make two or three rules of \p Source overlap, if their guards allow.
Terms randomQuery(const Program &Source, RandomSource &Rng);

} // namespace chrconf::property
