// Proves by induction on its rounds that a run never ends, although its store or its values grow.
//
// The hypothesis H(n) is a `ShapeStore` whose newest atom is about to become active. A real state
// of the run satisfies H(0). `Round` shows that from any state that satisfies H(n), the activation
// either never ends, or comes to a nested activation in a state that satisfies H(n + 1), and that
// no goal fails on the way. So the first activation never returns, and what lies under it on the
// stack, or in a choice point, is never run.
//
// H is first guessed from three states that lie one round apart, and then widened until the step
// holds. The guess may be poor without harm: widening keeps H(0) true.
#pragma once

#include "machine/endless/PastState.h"
#include "machine/endless/Round.h"

namespace chrconf::machine {

/// Whether the three terms look as if the same step led from each to the next.
bool progresses(const Term &First, const Term &Second, const Term &Third);

/// Whether the activation of the newest atom of `Rounds[0]` is certain never to return. Where atoms
/// pile up, those of the last \p Lookback rounds are kept apart from the crowd.
bool provesEndless(const Circuit &Loop, const std::array<PastState, 3> &Rounds, size_t Lookback,
                   Meter &Work);

} // namespace chrconf::machine
