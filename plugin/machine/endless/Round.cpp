#include "machine/endless/Round.h"

#include <algorithm>

namespace chrconf::machine {

/// How much deeper than the circuit the certain activations may nest.
static constexpr size_t MaxDetour = 24;

Round::Round(const Circuit &Loop, ShapeStore Start, Meter &Work)
    : Loop(Loop), Work(Work), Evaluate(Loop.Source, Work), Atoms(std::move(Start)) {
  Work.spend(Atoms.entries().size());
  for (const ShapeStore::Entry &Next : Atoms.entries())
    HasHiddenVariables |= Next.Atom.hidesVariables();
}

std::optional<size_t> Round::run(size_t Active, const std::function<bool(const Shape &)> &Accepts) {
  EndsRound = &Accepts;
  return activate(Active, {.IsCertain = true, .IsOnCircuit = true}) ? std::optional(NextActive)
                                                                    : std::nullopt;
}

bool Round::activate(size_t Self, const Place &Here) {
  Meter::require(Here.Depth <= Loop.Steps.size() + MaxDetour);
  const ShapeStore::Entry Active = Atoms[Self];
  const std::vector<Occurrence> &Occurrences = Loop.OccurrencesOf(Active.Constraint);
  for (size_t Index = 0; Index < Occurrences.size(); ++Index) {
    const Occurrence &At = Occurrences[Index];
    std::vector<Match> Found;
    if (!mirrorsPrevious(Occurrences, Index))
      Found = matches(At, Active.Atom, Self);
    if (Found.empty())
      continue;
    Place Inner = Here;
    Inner.Rule = At.Rule;
    if (!removes(At, At.Head)) {
      if (fireKeeping(At, Self, Found, Inner))
        return true;
    } else if (std::any_of(Found.begin(), Found.end(),
                           [](const Match &M) { return M.IsCertain; })) {
      return fireRemoving(At, Self, Found, Inner);
    } else {
      Atoms.release(Self, Work);
    }
    if (Atoms[Self].isSingle())
      continue;
    // The atom may be gone. If so the loop is lost, unless an outer activation carries it on.
    if (Here.Depth != 0 && Atoms[Self].Number == ShapeStore::Count::Released)
      settle([&] { activateLoosely(Active.Atom, Active.Constraint, Index); });
    break;
  }
  return false;
}

/// Some match is certain to fire. If it is not known which, the body runs on what they all give.
bool Round::fireRemoving(const Occurrence &At, size_t Self, std::vector<Match> &Found, Place Here) {
  if (Loop.IsNewestFirst)
    Found.erase(
        std::find_if(Found.begin(), Found.end(), [](const Match &M) { return M.IsCertain; }) + 1,
        Found.end());
  Shapes Values = Found[0].Values;
  Atoms.remove(Self);
  for (const Match &Next : Found) {
    merge(Values, Next.Values);
    for (size_t Level = 0; Level < At.Partners.size(); ++Level) {
      const size_t Partner = Next.Partners[Level];
      if (!removes(At, At.Partners[Level].Head) || !Atoms[Partner].isSingle())
        continue;
      if (std::all_of(Found.begin(), Found.end(),
                      [&](const Match &M) { return M.Partners[Level] == Partner; }))
        Atoms.remove(Partner);
      else
        Atoms.release(Partner, Work);
    }
  }
  return runBody(Values, Here);
}

bool Round::fireKeeping(const Occurrence &At, size_t Self, std::vector<Match> &Found, Place Here) {
  const Match *Chosen = nullptr;
  for (const Match &Next : Found) {
    const auto IsWhole = [&] {
      return Atoms[Self].isSingle() &&
             std::all_of(Next.Partners.begin(), Next.Partners.end(),
                         [this](size_t Partner) { return Atoms[Partner].isSingle(); });
    };
    // If they may come in any order, only one match is followed, and the rest are its rivals.
    if (!Next.IsCertain || !IsWhole() || (Chosen != nullptr && !Loop.IsNewestFirst))
      continue;
    Chosen = &Next;
    fireRivals(At, Self, &Next, Chosen);
    if (!IsWhole())
      continue;
    for (size_t Level = 0; Level < At.Partners.size(); ++Level)
      if (removes(At, At.Partners[Level].Head))
        Atoms.remove(Next.Partners[Level]);
    Shapes Values = Next.Values;
    if (runBody(Values, Here))
      return true;
  }
  fireRivals(At, Self, nullptr, Chosen);
  return false;
}

void Round::fireRivals(const Occurrence &At, size_t Self, const Match *Next, const Match *Chosen) {
  if (!Atoms[Self].isSingle())
    return;
  const Shape Active = Atoms[Self].Atom;
  settle([&] {
    for (Match &Rival : matches(At, Active, Self)) {
      const bool IsRival = Loop.IsNewestFirst
                               ? !Rival.IsCertain && (Next == nullptr || Rival.Ranks > Next->Ranks)
                               : Chosen == nullptr || Rival.Partners != Chosen->Partners;
      if (IsRival)
        fireLoosely(At, Rival);
    }
  });
}

void Round::fireLoosely(const Occurrence &At, Match &Found) {
  for (size_t Level = 0; Level < At.Partners.size(); ++Level)
    if (removes(At, At.Partners[Level].Head))
      Atoms.release(Found.Partners[Level], Work);
  runBody(Found.Values, {.Rule = At.Rule});
}

void Round::activateLoosely(const Shape &Atom, ConstraintId Constraint, size_t First) {
  const std::vector<Occurrence> &Occurrences = Loop.OccurrencesOf(Constraint);
  for (size_t Index = First; Index < Occurrences.size(); ++Index) {
    const Occurrence &At = Occurrences[Index];
    if (mirrorsPrevious(Occurrences, Index))
      continue;
    bool IsRemoved = false;
    for (Match &Next : matches(At, Atom, std::nullopt)) {
      if (!removes(At, At.Head))
        Atoms.allow(Atom, Constraint, Atoms.clock(), Work);
      IsRemoved |= Next.IsCertain && removes(At, At.Head);
      fireLoosely(At, Next);
    }
    if (IsRemoved)
      return;
  }
  Atoms.allow(Atom, Constraint, Atoms.clock(), Work);
}

void Round::settle(const std::function<void()> &Start) {
  for (uint64_t Seen = UINT64_MAX; Seen != Atoms.version() + Pending.version();) {
    Seen = Atoms.version() + Pending.version();
    Start();
    for (size_t Index = 0; Index < Pending.entries().size(); ++Index)
      activateLoosely(Pending[Index].Atom.another(), Pending[Index].Constraint, 0);
  }
  Pending = {};
}

} // namespace chrconf::machine
