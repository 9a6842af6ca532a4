// The DSL has no if-then-else, so each path through a body becomes a rule of its own.
#pragma once

#include "prolog/emit/Common.h"

namespace chrconf::prolog {

/// An if-then-else that a path runs through.
struct BranchPoint {
  Term Written;        ///< The condition, as it stands in the body.
  Term Hoisted;        ///< The same without the body's variables, for use in the guard.
  bool Holds = true;   ///< Whether the path takes the "then" branch.
  size_t Position = 0; ///< How many goals of the path come before it.
  /// Whether an earlier goal may fail, so that Prolog never evaluates the condition.
  bool MayBeSkipped = false;
};

struct Path {
  Rule Unbranched; ///< The rule with the goals of this path, and without the conditions.
  std::vector<BranchPoint> BranchPoints;
};

std::vector<Path> pathsOf(const Rule &Source);

/// The negation of \p Condition, as a comparison where there is one.
Term opposite(const Term &Condition);

} // namespace chrconf::prolog
