// Splits a rule's guard into its disjuncts, and its body into its branches.
#pragma once

#include "ir/Program.h"
#include "theory/Budget.h"

namespace chrconf {

/// One way for a rule to fire.
struct Alternative {
  Terms Guard; ///< A conjunction, in order, which includes the tests for division by zero.
  Terms Body;  ///< Atoms and goals, in order. `If(C)`, with one operand, is a branch taken.
};

/// Together they cover every way. Too many of them throw `LimitReached`.
std::vector<Alternative> alternativesOf(const Rule &Source, Budget &Work);

} // namespace chrconf
