// Checks a counterexample: its query, its two derivations, and that they never meet again.
#pragma once

#include "verify/Session.h"

namespace chrconf::verify {

void checkCounterexample(Session &Run, const Conflict &Shown);

} // namespace chrconf::verify
