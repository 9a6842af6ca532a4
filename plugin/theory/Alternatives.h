// Splits a rule's guard into its disjuncts, and its body into its branches.
#pragma once

#include "ir/Program.h"
#include "theory/Budget.h"

namespace chrconf {

/// One way for a rule to fire.
struct Alternative {
  Terms Guard; ///< A conjunction, in order, which includes the tests for division by zero.
  Terms Body;  ///< Atoms and goals, in order. `If(C)` is the condition of a branch that is taken.
};

/// All the ways in which \p Source can fire. Throws `LimitReached` if there are too many.
std::vector<Alternative> alternativesOf(const Rule &Source, Budget &Work);

} // namespace chrconf
