#include "machine/endless/LoopWatch.h"

#include "machine/Machine.h"
#include "machine/Scoped.h"

#include <algorithm>

namespace chrconf::machine {

/// A loop shows itself early, and this bounds the cost of looking for one.
static constexpr size_t MaxSpine = 4096;

void LoopWatch::enter(AtomId Active) {
  ++Activations;
  const Run &SoFar = M.Result;
  if (Spine.size() == MaxSpine)
    return;
  Spine.push_back({Active, M.Frames.size(), M.Variables.mark(), M.Atoms.mark(), Activations,
                   SoFar.Firings.size(), SoFar.Choices.size(), SoFar.Effects.size(),
                   M.Goals.outsideAccesses()});
  if (SoFar.Firings.size() < NextCheck)
    return;
  NextCheck = 3 * SoFar.Firings.size();
  if (certify())
    throw Stop{Run::Ending::Endless};
}

void LoopWatch::noteWake(AtomId Woken) { Wakes.push_back({Woken, M.Atoms.size()}); }

bool LoopWatch::certify() {
  // To its caller, a query that has given an answer has ended.
  if (Spine.size() < 3 || !M.Result.Answers.empty())
    return false;
  constexpr uint64_t MaxWork = 100000;
  const Scoped OwnAccount(M.Work, Meter(MaxWork));
  std::optional<Cycle> Found;
  try {
    // A term that has grown too large ends the part of the spine that is looked at.
    constexpr uint32_t MaxAtomSize = 500;
    Terms Actives;
    {
      Bindings::Rewind Past(M.Variables);
      for (const Link &Next : Spine) {
        Past.turnTo(Next.Variables);
        Actives.push_back(M.Variables.resolve(M.Atoms[Next.Atom].Value));
        if (Actives.back().size() > MaxAtomSize || M.Work.spent() > MaxWork / 4)
          break;
      }
    }
    Found = findRepeat(Actives);
    if (!Found)
      Found = findGrowth(Actives);
    if (Found)
      record(*Found);
  } catch (const Stop &) {
    Found.reset();
  }
  Spent += M.Work.spent();
  return Found.has_value();
}

PastState LoopWatch::stateAt(size_t Place) {
  const Link &Then = Spine[Place];
  Bindings::Rewind Past(M.Variables);
  Past.turnTo(Then.Variables);
  PastState State;
  for (const AtomId Id : M.Atoms.livingAt(Then.Atoms, Then.Atom + 1))
    State.push_back({Id, M.Atoms[Id].Constraint, M.Variables.resolve(M.Atoms[Id].Value)});
  return State;
}

bool LoopWatch::takesFirstChoices(size_t Place) const {
  const ChoicePlan &Plan = M.Request.Choices;
  return !M.Request.SeeksChoices ||
         (Plan.Rest == ChoicePlan::Policy::First && Spine[Place].Choices >= Plan.Taken.size());
}

void LoopWatch::record(const Cycle &Found) {
  const auto Contents = [this](size_t Place) {
    std::vector<std::pair<ConstraintId, uint64_t>> All;
    for (const PastAtom &Atom : stateAt(Place))
      All.emplace_back(Atom.Constraint, variantHash(Atom.Value));
    std::sort(All.begin(), All.end());
    return All;
  };
  Run &Result = M.Result;
  Result.Grows = Contents(Found.Start) != Contents(Found.Start + Found.Period);
  const Link &End = Spine[Found.Start + Found.Period];
  Result.CycleStart = static_cast<uint32_t>(Spine[Found.Start].Firings);
  Result.Firings.resize(End.Firings);
  Result.Choices.resize(End.Choices);
  Result.Effects.resize(End.Effects);
}

} // namespace chrconf::machine
