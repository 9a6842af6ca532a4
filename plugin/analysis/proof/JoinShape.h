// The shapes that a criterion allows a join to have, as automata over the names of rules.
#pragma once

#include "analysis/state/Symbol.h"

#include <functional>

namespace chrconf {

/// The left side of a peak starts with its first rule's step, and the right with its second's.
enum Side : uint8_t { LeftSide, RightSide };

/// The transition function of such an automaton: it returns the phase after a step, or `Rejected`.
/// Each side starts in phase 0 and may stop in any phase. A lower phase allows all that a higher
/// one does.
using JoinShape = std::function<int(Side, int Phase, RuleId)>;
inline constexpr int Rejected = -1;

inline JoinShape anySteps() {
  return [](Side, int, RuleId) { return 0; };
}

/// Strong confluence: at most one step on each side.
inline JoinShape oneStep() {
  return [](Side, int Phase, RuleId) { return Phase == 0 ? 1 : Rejected; };
}

/// The paper's (★), for a peak of \p First and \p Second. On the side of α: steps below α, at most
/// one step that is at most β, then steps below α or β.
template <typename BelowFn, typename AtMostFn>
JoinShape decreasing(RuleId First, RuleId Second, BelowFn Below, AtMostFn AtMost) {
  return [=](Side Where, int Phase, RuleId Step) {
    const RuleId Own = Where == LeftSide ? First : Second;
    const RuleId Other = Where == LeftSide ? Second : First;
    if (Below(Step, Own))
      return Phase;
    return Below(Step, Other) || (Phase == 0 && AtMost(Step, Other)) ? 1 : Rejected;
  };
}

/// The modularity theorem, for a peak made by P on the left and Q on the right: any steps of Q on
/// the left, and at most one of P on the right. \p P and \p Q are sorted, and outlive the shape.
JoinShape commuting(const RuleIds &P, const RuleIds &Q);

/// The steps of \p Left and of \p Right, in order, of which any may be skipped.
JoinShape following(RuleIds Left, RuleIds Right);

/// What both \p A and \p B allow. \p A must have at most two phases.
JoinShape both(JoinShape A, JoinShape B);

/// The shapes that tactics prescribe for the peaks of two rules. If there are any, a join must have
/// one of them.
std::vector<JoinShape> tacticsFor(const Program &Source, RuleId First, RuleId Second);

} // namespace chrconf
