// Checks that diagrams close every critical peak between two sets of rules.
#pragma once

#include "verify/proof/Invariants.h"

#include <array>

namespace chrconf::verify {

using RuleSet = std::set<RuleId>;

/// One side of a diagram, as it was replayed. The peak's own step comes first.
struct JoinSide {
  std::vector<RuleId> Rules;
  std::vector<Terms> Added; ///< The atoms that each step added.
  State End;
};

/// A step, as its rule and the atoms that it matches.
struct MatchedStep {
  RuleId Rule;
  Terms Heads;
};

/// Whether a join may take a step, given the peak's own two steps and what holds in its ancestor.
using StepBound = std::function<bool(const MatchedStep &Step,
                                     const std::array<MatchedStep, 2> &Peak, const Terms &Known)>;

/// Whether a theorem allows a join.
using JoinShape =
    std::function<bool(const JoinSide &Left, const JoinSide &Right, const State &Ancestor)>;

/// Each peak with a rule of \p Lefts on its left and one of \p Rights on its right needs diagrams,
/// drawn either way round, that cover all its cases. In each case it must match one of \p Assumed,
/// or have a join of the shape \p Allowed, whose steps are within \p Bound if that is set.
void checkDiagrams(Session &Run, const std::vector<Diagram> &Diagrams, const RuleSet &Lefts,
                   const RuleSet &Rights, const JoinShape &Allowed, const InvariantIndexes &Assumed,
                   const StepBound &Bound = {});

} // namespace chrconf::verify
