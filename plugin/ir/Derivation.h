// A run of rules, as a user reads it. Within one diagram or one counterexample, different variables
// have different names.
#pragma once

#include "ir/Program.h"

namespace chrconf {

/// A state as a user reads it.
struct Snapshot {
  Terms Atoms;
  Terms Builtins; ///< `Same(variable of the query, value)`, then any other conditions.
  bool Failed = false;
};

struct Step {
  RuleId Rule = 0;
  Snapshot After;
};

using Derivation = std::vector<Step>;

} // namespace chrconf
