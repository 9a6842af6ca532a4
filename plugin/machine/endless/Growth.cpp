// The part of `LoopWatch` that picks the rounds from which to try an induction.

#include "machine/Machine.h"
#include "machine/endless/Induction.h"

#include <algorithm>

namespace chrconf::machine {

std::optional<LoopWatch::Cycle> LoopWatch::findGrowth(const Terms &Actives) {
  constexpr size_t MaxPeriod = 48;
  // After a change to Prolog's database, the lowered rules may no longer say what the program does.
  if (M.Goals.lowered() == nullptr || M.Goals.outsideAccesses() != 0)
    return std::nullopt;
  const auto Origin = [this](size_t Place) {
    const StoredAtom &Atom = M.Atoms[Spine[Place].Atom];
    return std::pair(Atom.Constraint, Atom.Origin);
  };
  // The last activations may be ones that will return.
  const size_t End = Actives.size() - Actives.size() / 8;
  std::vector<size_t> Tried;
  // Values that wander give no hint of the period. The rules' own is then the last resort.
  for (const auto &[From, HeedsValues] :
       {std::pair(End / 4, true), {2 * End / 3, true}, {End / 2, false}}) {
    for (size_t Period = 1; Period <= MaxPeriod && From + 2 * Period < End; ++Period) {
      const auto Fits = [&, Heeds = HeedsValues](size_t Place) {
        M.Work.spend(2);
        const size_t Next = Place + Period;
        return Origin(Next) == Origin(Next + Period) && Origin(Place).first == Origin(Next).first &&
               (!Heeds || progresses(Actives[Place], Actives[Next], Actives[Next + Period]));
      };
      size_t Last = From;
      while (Last + 2 * Period < End && Fits(Last))
        ++Last;
      if (Last + 2 * Period < End || Last - From < Period)
        continue;
      size_t First = From;
      while (First > 0 && Fits(First - 1))
        --First;
      if (std::count(Tried.begin(), Tried.end(), Period) == 0)
        if (const std::optional<Cycle> Found = proveGrowth(First, Last - 1, Period))
          return Found;
      Tried.push_back(Period);
      break;
    }
  }
  return std::nullopt;
}

/// Tries rounds that start between \p First and \p Last. An early one has a small store, and in a
/// late one the values have passed the rules' thresholds.
std::optional<LoopWatch::Cycle> LoopWatch::proveGrowth(size_t First, size_t Last, size_t Period) {
  size_t Start = std::min(First + 2 * Period, Last);
  if (!growsFrom({Start, Period})) {
    if (Start == Last || !growsFrom({Last, Period}))
      return std::nullopt;
    First = Start + 1;
    Start = Last;
  }
  constexpr uint64_t MaxPolishing = 30000;
  const uint64_t Before = Spent;
  for (size_t Next = First; First < Start && Spent - Before < MaxPolishing;
       Next = (First + Start) / 2) {
    if (growsFrom({Next, Period}))
      Start = Next;
    else
      First = Next + 1;
  }
  return Cycle{Start, Period};
}

bool LoopWatch::growsFrom(const Cycle &Candidate) {
  const auto [Start, Period] = Candidate;
  std::array Rounds{stateAt(Start), stateAt(Start + Period), stateAt(Start + 2 * Period)};
  Circuit Loop{*M.Goals.lowered(),
               M.Table, [this](ConstraintId Id) -> const auto &{return M.occurrencesOf(Id);
}
}; // namespace chrconf::machine
for (size_t Place = Start + 1; Place <= Start + Period; ++Place) {
  const StoredAtom &Atom = M.Atoms[Spine[Place].Atom];
  Loop.Steps.push_back({Atom.Origin.value_or(0), Atom.Constraint});
}
Loop.IsNewestFirst = takesFirstChoices(Start);
const auto Waits = [this](const PastAtom &Atom) { return Atom.Constraint == M.Atoms.waiting(); };
for (PastState &State : Rounds)
  Loop.HasWaitingGoals |= std::erase_if(State, Waits) != 0;
for (const PastAtom &Atom : Rounds[0]) {
  // A binding may have moved the atom in the order of partners.
  M.Work.spend(Wakes.size() / 8);
  Loop.IsNewestFirst &= std::none_of(Wakes.begin(), Wakes.end(), [&Atom](const Wake &Next) {
    return Next.Woken == Atom.Id || Atom.Value.hasVariables();
  });
}

constexpr uint64_t MaxProofWork = 40000;
constexpr uint64_t MaxWorkInAll = 250000;
const bool PilesUp = Rounds[1].size() > Rounds[0].size();
for (size_t Lookback = 1; Lookback <= (PilesUp ? 2 : 1) && Spent < MaxWorkInAll; ++Lookback) {
  Meter Work(MaxProofWork);
  const bool IsProved = provesEndless(Loop, Rounds, Lookback, Work);
  Spent += Work.spent();
  if (IsProved)
    return true;
}
return false;
}

} // namespace chrconf::machine
