// Checks that diagrams close every critical peak between two sets of rules.
#pragma once

#include "verify/proof/Invariants.h"

namespace chrconf::verify {

using RuleSet = std::set<RuleId>;

/// Whether a theorem allows a join. Each side is the rules of its steps, the peak's own first.
using Shape =
    std::function<bool(const std::vector<RuleId> &Left, const std::vector<RuleId> &Right)>;

/// Each peak with a rule of \p Lefts on its left and one of \p Rights on its right needs diagrams,
/// drawn either way round, that cover all its cases. In each case it must match one of \p Kept, or
/// have a join of the shape \p Allowed.
void checkDiagrams(Session &Run, const std::vector<Diagram> &Diagrams, const RuleSet &Lefts,
                   const RuleSet &Rights, const Shape &Allowed, const InvariantIndexes &Kept);

} // namespace chrconf::verify
