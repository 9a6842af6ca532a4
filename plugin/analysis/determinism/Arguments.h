// What a query is meant to pass where the declarations are silent, and the program for such
// queries.
#pragma once

#include "analysis/Context.h"
#include "ir/Determinism.h"
#include "ir/Specialization.h"

namespace chrconf::determinism {

using ArgumentAssumptions = std::vector<ArgumentAssumption>;

struct IntendedArguments {
  /// Those that no rule binds or asks to be bound. They are integers if the rules compute with
  /// them.
  ArgumentAssumptions Values;
  /// Those that the rules bind, and never look at.
  ArgumentAssumptions Results;
};

IntendedArguments intendedArguments(const InputSet &Inputs, Context &Ctx);

/// The program for the queries that keep to \p Assumed, with all that is then ground in its
/// internal constraints. What the rules themselves do not keep to is taken out of \p Assumed.
Specialization specialize(const InputSet &Inputs, ArgumentAssumptions &Assumed, Context &Ctx);

} // namespace chrconf::determinism
