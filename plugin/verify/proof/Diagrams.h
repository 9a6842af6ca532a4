// Checks that diagrams close every critical peak between two sets of rules.
#pragma once

#include "verify/proof/Invariants.h"

namespace chrconf::verify {

using RuleSet = std::set<RuleId>;

/// One side of a diagram, as it was replayed. The peak's own step comes first.
struct JoinSide {
  std::vector<RuleId> Rules;
  std::vector<Terms> Added; ///< The atoms that each step added.
  State End;
};

/// Whether a theorem allows a join.
using JoinShape =
    std::function<bool(const JoinSide &Left, const JoinSide &Right, const State &Ancestor)>;

/// Each peak with a rule of \p Lefts on its left and one of \p Rights on its right needs diagrams,
/// drawn either way round, that cover all its cases. In each case it must match one of \p Assumed,
/// or have a join of the shape \p Allowed.
void checkDiagrams(Session &Run, const std::vector<Diagram> &Diagrams, const RuleSet &Lefts,
                   const RuleSet &Rights, const JoinShape &Allowed,
                   const InvariantIndexes &Assumed);

} // namespace chrconf::verify
