// Turns two derivations into a conflict, by running both again.
#pragma once

#include "analysis/run/Interpreter.h"

namespace chrconf {

/// None unless both run from \p Query under the semantics \p S, and they fork somewhere.
template <Semantics S>
std::optional<Conflict> replayConflict(RuleApplier &Applier, const State &Query,
                                       const std::vector<Firing> &Left,
                                       const std::vector<Firing> &Right, Conflict::Evidence Why) {
  const auto [LeftFork, RightFork] = std::mismatch(
      Left.begin(), Left.end(), Right.begin(), Right.end(),
      [](const Firing &A, const Firing &B) { return A.Rule == B.Rule && A.Atoms == B.Atoms; });
  const Interpreter<S> Interp(Applier);
  Namer Names(Query);
  std::optional<Derivation> LeftSteps = Interp.replay(Query, Left, Names);
  Names.forgetLocals();
  std::optional<Derivation> RightSteps = Interp.replay(Query, Right, Names);
  if (!LeftSteps || !RightSteps || LeftFork == Left.end() || RightFork == Right.end())
    return std::nullopt;
  Conflict Found{LeftFork->Rule,        RightFork->Rule,        Names.name(Query.Atoms),
                 std::move(*LeftSteps), std::move(*RightSteps), Why};
  if (Found.First > Found.Second) {
    std::swap(Found.First, Found.Second);
    std::swap(Found.Left, Found.Right);
  }
  return Found;
}

} // namespace chrconf
