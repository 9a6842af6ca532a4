// The shapes that a criterion allows a join to have, as automata over the names of rules.
#pragma once

#include "analysis/state/Symbol.h"

#include <functional>

namespace chrconf {

/// The side of a peak that its first rule makes, or its second.
enum Side : uint8_t { LeftSide, RightSide };

/// Each side starts in phase 0 and may stop in any phase. A lower phase allows all that a higher
/// one does. The result is the phase after a step, or `Rejected`.
using Shape = std::function<int(Side, int Phase, RuleId)>;
inline constexpr int Rejected = -1;

inline Shape anySteps() {
  return [](Side, int, RuleId) { return 0; };
}

/// Strong confluence: at most one step on each side.
inline Shape oneStep() {
  return [](Side, int Phase, RuleId) { return Phase == 0 ? 1 : Rejected; };
}

/// The paper's (★), for a peak of \p First and \p Second. On the side of α: steps below α, at most
/// one step that is at most β, then steps below α or β.
template <typename BelowFn, typename AtMostFn>
Shape decreasing(RuleId First, RuleId Second, BelowFn Below, AtMostFn AtMost) {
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
Shape commuting(const Rules &P, const Rules &Q);

/// The steps of \p Left and of \p Right, in order, of which any may be skipped.
Shape following(Rules Left, Rules Right);

/// What both \p A and \p B allow. \p A must have at most two phases.
Shape both(Shape A, Shape B);

/// The shapes, if any, that tactics bind the peaks of two rules to. A join must have one of them.
std::vector<Shape> tacticsFor(const Program &Source, RuleId First, RuleId Second);

} // namespace chrconf
