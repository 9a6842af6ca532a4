// The proof for one reading of a program. A query is a sequence of commands, with a bag of facts
// before, between and after them. Each starts from a store at rest, so it is enough that each has
// one result. Failing that, the whole run may have one result under any order of its rules.
#pragma once

#include "analysis/determinism/Outline.h"

namespace chrconf::determinism {

/// \p Results are the arguments that the proof may take for new variables, if it lists them.
Determinism provePhases(Outline &Plan, const std::vector<ArgumentAssumption> &Results);

} // namespace chrconf::determinism
