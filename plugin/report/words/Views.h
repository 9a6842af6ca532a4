// A result rearranged for showing: its peaks in one list, and its conflicts in the order of rules.
#pragma once

#include "ir/InOrder.h"

namespace chrconf::report {

/// The diagrams of the proof and all its parts; without a proof, those that were looked at.
std::vector<const Diagram *> diagramsOf(const Result &Analysis);

/// One conflict for each pair of rules, with the earlier rule as `First` and the best repair first.
std::vector<Conflict> ordered(std::vector<Conflict> Conflicts);

/// How many steps two derivations share before they fork. Neither's last step counts.
size_t sharedSteps(const Conflict &C);

/// Where a derivation from \p Query ends.
Snapshot endOf(const Derivation &Steps, const Terms &Query);

/// The rules of \p Source that no run fired.
std::vector<RuleId> unfiredRules(const Program &Source, const InOrderResult &Found);

/// One atom or built-in of a state, marked if it differs from the state that it is compared with.
struct MarkedGoal {
  Term Goal;
  bool Differs = false;
};

using MarkedGoals = std::vector<MarkedGoal>;

/// The goals of \p State, all unmarked. The failed state is the one goal `false`.
MarkedGoals goalsOf(const Snapshot &State);

/// The two results of \p C. A goal is marked if the other result lacks it, or has fewer of it.
std::pair<MarkedGoals, MarkedGoals> resultsOf(const Conflict &C);
/// Likewise for any two states that are reached from \p Query, or from a reordering of it.
std::pair<MarkedGoals, MarkedGoals> compared(const Snapshot &First, const Snapshot &Second,
                                             const Terms &Query);

} // namespace chrconf::report
