// Evaluates arithmetic within a run.
#pragma once

#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

/// It raises SWI-Prolog's errors, and gives up on a value that no term stands for.
Term valueOf(Interpreter &P, const Term &Expression, size_t Depth = 0);

} // namespace chrconf::prolog
