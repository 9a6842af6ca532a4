#include "machine/PartnerSearch.h"

#include "machine/Scoped.h"

#include <algorithm>

namespace chrconf::machine {

/// A guard can run others only by adding or waking atoms.
static constexpr uint32_t MaxNestedGuards = 12;
static constexpr size_t MaxListItems = size_t{1} << 25U;

bool PartnerSearch::find(uint32_t Cursor) {
  M.Work.spend();
  for (const Occurrence::Partner &Partner : At.Partners)
    if (M.search(Partner.Constraint).empty())
      return false;
  M.Work.spend(1 + R.Variables / 4);
  Values.clear();
  Values.resize(R.Variables);
  if (!matchHead(At.Head, Active))
    return false;

  const size_t Levels = At.Partners.size();
  const bool Resumes = Cursor != Frame::NoCursor;
  for (size_t Level = 0; Resumes && Level < Levels; ++Level)
    Position[Level] = {M.Lists[Cursor + 2 * Level], M.Lists[Cursor + 2 * Level + 1]};
  const size_t Listed = M.Lists.size();
  const bool Found = scan(0, Position, Resumes);
  if (Found && Levels > 0 && chooseMatch())
    ++Position[Levels - 1].Next;
  if (!Found || At.Head >= R.Kept)
    M.Lists.resize(Listed);
  return Found;
}

uint32_t PartnerSearch::saveCursor() {
  if (At.Partners.empty())
    return Frame::NoCursor;
  const auto Cursor = static_cast<uint32_t>(M.Lists.size());
  for (size_t Level = 0; Level < At.Partners.size(); ++Level)
    M.Lists.insert(M.Lists.end(), {Position[Level].Next, Position[Level].End});
  return Cursor;
}

PartnerSearch::Loop PartnerSearch::candidates(size_t Level) {
  const Occurrence::Partner &Partner = At.Partners[Level];
  std::vector<uint32_t> &Lists = M.Lists;
  Meter::require(Lists.size() < MaxListItems);
  const auto First = static_cast<uint32_t>(Lists.size());
  const Term *Link = nullptr;
  if (M.Table.findsPartnersByVariable())
    for (size_t I = 0; Link == nullptr && I < Partner.Shared.size(); ++I)
      Link = M.Variables.firstVariableIn(Values[Partner.Shared[I]]);
  if (Link != nullptr) {
    M.Variables.listWatchers(*Link, Lists);
    Lists.erase(
        std::remove_if(Lists.begin() + First, Lists.end(),
                       [&](AtomId Id) { return M.Atoms[Id].Constraint != Partner.Constraint; }),
        Lists.end());
  } else {
    const std::vector<AtomId> &Living = M.Atoms.living(Partner.Constraint);
    M.Work.spend(1 + Living.size() / 16);
    Lists.insert(Lists.end(), Living.rbegin(), Living.rend());
    M.Goals.orderPartners(At, Level, std::span(Lists).subspan(First));
  }
  return {First, static_cast<uint32_t>(Lists.size())};
}

bool PartnerSearch::matchHead(uint32_t Head, AtomId Id) {
  Tuple[Head] = Id;
  const Terms &Patterns = R.Heads[Head].args();
  const Terms &Given = M.Atoms[Id].Value.args();
  for (size_t I = 0; I < Patterns.size(); ++I)
    if (!M.Variables.match(Patterns[I], Given[I], Values))
      return false;
  return true;
}

bool PartnerSearch::take(size_t Level, AtomId Id) {
  M.Work.spend();
  if (Id == Active || !M.Atoms[Id].IsAlive || M.isUnderTest(Id))
    return false;
  for (size_t Outer = 0; Outer < Level; ++Outer)
    if (Tuple[At.Partners[Outer].Head] == Id)
      return false;
  for (const VarId Variable : At.Partners[Level].Introduced)
    Values[Variable] = {};
  return matchHead(At.Partners[Level].Head, Id);
}

bool PartnerSearch::scan(size_t Level, Loops &State, bool Resumes) {
  if (Level == At.Partners.size())
    return canFire();
  const size_t Listed = M.Lists.size();
  Loop &Own = State[Level];
  if (!Resumes)
    Own = candidates(Level);
  for (; Own.Next < Own.End; ++Own.Next, Resumes = false)
    if (take(Level, M.Lists[Own.Next]) && scan(Level + 1, State, Resumes))
      return true;
  M.Lists.resize(Listed);
  return false;
}

bool PartnerSearch::canFire() {
  if (R.isPropagation() && M.Atoms.hasFired(At.Rule, tuple()))
    return false;
  const Machine::Mark Before = M.mark();
  bool Holds = false;
  if (!M.LooksAhead) {
    BeforeGuard = Before;
    EffectsBeforeGuard = M.Result.Effects.size();
    Holds = testGuard();
  } else {
    try {
      Holds = testGuard();
    } catch (const Stop &Early) {
      // A guard that cannot be run gives no alternative, and must not end a run that avoids it.
      if (Early.How == Run::Ending::Limit)
        throw;
      M.Work.spend(cost::Stop);
    }
  }
  if (!Holds || M.LooksAhead)
    M.undo(Before);
  return Holds;
}

bool PartnerSearch::testGuard() {
  if (R.Guard.isTrue())
    return true;
  M.Work.spend(cost::Step);
  for (const VarId Variable : R.GuardLocals)
    Values[Variable] = {};
  const Machine::Trial Own{Active, M.Testing != nullptr ? M.Testing->Depth + 1 : 0, M.Testing};
  Meter::require(Own.Depth < MaxNestedGuards);
  const Scoped Testing(M.Testing, &Own);
  const Scoped InRule(M.From.Rule, At.Rule);
  return M.Goals.test(At.Rule, Values);
}

bool PartnerSearch::leadsToMatch(size_t Level, AtomId Id) {
  const Scoped Ahead(M.LooksAhead, true);
  const size_t Listed = M.Lists.size();
  Loops Inner;
  const bool Found = take(Level, Id) && scan(Level + 1, Inner, false);
  M.Lists.resize(Listed);
  return Found;
}

bool PartnerSearch::chooseMatch() {
  const auto Used = std::span(Position).first(At.Partners.size());
  const auto HasMore = [](const Loop &Own) { return Own.Next + 1 < Own.End; };
  // After a guard that has changed the state, the other matches could not be judged fairly.
  if (!M.Request.SeeksChoices || std::none_of(Used.begin(), Used.end(), HasMore) ||
      M.Atoms.mark() != BeforeGuard.Atoms || M.Variables.hasChangedOlder(BeforeGuard.Variables))
    return true;

  M.Work.spend(2 * cost::NewTerm + R.Variables / 2);
  Terms Found = Values;
  bool KeepsFound = true;
  std::vector<AtomId> Alternatives;
  for (size_t Level = 0; Level < At.Partners.size(); ++Level) {
    Loop Left = KeepsFound ? Position[Level] : candidates(Level);
    Alternatives.clear();
    if (KeepsFound)
      Alternatives.push_back(M.Lists[Left.Next++]);
    for (; Left.Next < Left.End; ++Left.Next)
      if (const AtomId Id = M.Lists[Left.Next];
          leadsToMatch(Level, Id) && !M.repeats(Id, Alternatives, 0))
        Alternatives.push_back(Id);
    const uint32_t Taken =
        M.choose({Run::Choice::Kind::Partner, At.Rule, At.Partners[Level].Head}, Alternatives);
    KeepsFound &= Taken == 0;
    Meter::require(!Alternatives.empty() && take(Level, Alternatives[Taken]));
  }
  if (KeepsFound) {
    Values = std::move(Found);
    return true;
  }
  M.undo(BeforeGuard);
  M.Result.Effects.resize(EffectsBeforeGuard);
  if (!testGuard())
    M.stop(Run::Ending::Stuck, M.Variables.instantiate(R.Guard, Values));
  return false;
}

} // namespace chrconf::machine
