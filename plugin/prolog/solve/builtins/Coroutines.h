// Goals that wait for a binding: `dif`, `freeze` and `when`.
#pragma once

#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

/// Tries the waiting goal \p Id again.
bool retryWaiting(Interpreter &P, machine::AtomId Id);

} // namespace chrconf::prolog
