// The transitions of the refined semantics: an atom is stored, tries its occurrences, fires rules,
// and is woken.

#include "machine/PartnerSearch.h"

#include <algorithm>

namespace chrconf::machine {

void Language::orderWaking(std::vector<Wakeup> &Woken) {
  std::sort(Woken.begin(), Woken.end(),
            [](const Wakeup &A, const Wakeup &B) { return A.Atom < B.Atom; });
}

void Machine::reorderOccurrences() {
  if (Request.RuleOrder.empty())
    return;
  constexpr size_t Absent = SIZE_MAX;
  std::vector<size_t> Place(Table.rules().size(), Absent);
  for (size_t I = 0; I < Request.RuleOrder.size(); ++I)
    if (Request.RuleOrder[I] < Place.size())
      Place[Request.RuleOrder[I]] = I;
  for (const PreparedConstraint &Constraint : Table.constraints()) {
    Work.spend(cost::NewTerm * Constraint.Occurrences.size());
    std::vector<Occurrence> &Own = Reordered.emplace_back(Constraint.Occurrences);
    std::erase_if(Own, [&](const Occurrence &At) { return Place[At.Rule] == Absent; });
    std::stable_sort(Own.begin(), Own.end(), [&](const Occurrence &A, const Occurrence &B) {
      return Place[A.Rule] < Place[B.Rule];
    });
  }
}

const std::vector<Occurrence> &Machine::occurrencesOf(ConstraintId Constraint) const {
  return Reordered.empty() ? Table.constraints()[Constraint].Occurrences : Reordered[Constraint];
}

AtomId Machine::tell(const Term &Atom, ConstraintId Constraint) {
  const AtomId Id = Atoms.add(Atom, Constraint, From.Rule);
  const std::vector<bool> &Watched = Table.constraints()[Constraint].Watched;
  for (size_t I = 0; Atom.hasVariables() && I < Atom.arity(); ++I)
    if (Watched[I])
      Variables.watch(Atom.arg(I), Id);
  if (!Request.OnlyCollects && !occurrencesOf(Constraint).empty()) {
    Atoms.beginActivation(Id);
    push({.Form = Frame::Kind::Activate, .IsNew = true, .Subject = Id});
  }
  return Id;
}

AtomId Machine::suspend(const Term &Goal, const Term &Watched) {
  const AtomId Id = Atoms.add(Goal, Atoms.waiting(), From.Rule);
  Variables.watch(Watched, Id);
  return Id;
}

void Machine::activate(const Frame &Activation) {
  const AtomId Active = Activation.Subject;
  if (!Atoms[Active].IsAlive)
    return;
  if (LooksAhead)
    stop(Run::Ending::Stuck, {});
  // If frames were pushed after this one, a binding may have woken the atom already.
  if (Activation.IsNew && Request.SeeksLoops && Testing == nullptr && Running + 1 == Frames.size())
    Loops.enter(Active);
  const std::vector<Occurrence> &Occurrences = occurrencesOf(Atoms[Active].Constraint);
  Terms Values = std::move(SpareValues);
  uint32_t Index = Activation.Index;
  for (uint32_t Cursor = Activation.Cursor; Index < Occurrences.size();
       ++Index, Cursor = Frame::NoCursor) {
    const Occurrence &At = Occurrences[Index];
    PartnerSearch Search(*this, At, Active, Values);
    if (!Search.find(Cursor))
      continue;
    if (At.Head < Table.rules()[At.Rule].Kept)
      push({.Form = Frame::Kind::Activate,
            .Subject = Active,
            .Index = At.Partners.empty() ? Index + 1 : Index,
            .Cursor = Search.saveCursor()});
    fire(At, Search.tuple(), Values);
    break;
  }
  if (Index == Occurrences.size())
    Atoms.endActivation(Active);
  SpareValues = std::move(Values);
}

void Machine::fire(const Occurrence &At, std::span<const AtomId> Tuple, Terms &Values) {
  Meter::require(Result.Firings.size() < Request.MaxFirings);
  Work.spend(2 * cost::Step);
  const PreparedRule &R = Table.rules()[At.Rule];
  From.Rule = At.Rule;
  // A guard that adds or wakes atoms may have removed some of its own heads.
  if (!std::all_of(Tuple.begin(), Tuple.end(), [this](AtomId Id) { return Atoms[Id].IsAlive; }))
    stop(Run::Ending::Stuck, Variables.instantiate(R.Guard, Values));

  Run::Firing Fired{At.Rule, At.Head, From.QueryGoal};
  if (Request.Record != RunRequest::Detail::Rules)
    for (const AtomId Id : Tuple)
      Fired.Atoms.push_back(Variables.resolve(Atoms[Id].Value));
  if (R.isPropagation())
    Atoms.recordFiring(At.Rule, Tuple);
  for (const AtomId Id : Tuple.subspan(R.Kept))
    Atoms.remove(Id);
  if (Request.Record == RunRequest::Detail::States)
    Fired.After = resolvedStore();
  Result.Firings.push_back(std::move(Fired));

  for (size_t I = R.Body.size(); I-- > 0;)
    push({.Goal = Variables.instantiate(R.Body[I], Values), .Barrier = choicePoints()});
}

std::optional<AtomId> Machine::testing() const {
  return Testing != nullptr ? std::optional(Testing->Active) : std::nullopt;
}

bool Machine::isUnderTest(AtomId Id) const {
  for (const Trial *Guard = Testing; Guard != nullptr; Guard = Guard->Outer)
    if (Guard->Active == Id)
      return true;
  return false;
}

void Machine::scheduleWaking() {
  std::vector<Wakeup> &Woken = Variables.woken();
  if (Woken.empty())
    return;
  Work.spend(cost::Step * Woken.size());
  Goals.orderWaking(Woken);
  const auto First = static_cast<uint32_t>(Lists.size());
  for (const Wakeup &Next : Woken) {
    Work.spend((Lists.size() - First) / 32);
    if (std::find(Lists.begin() + First, Lists.end(), Next.Atom) != Lists.end())
      continue;
    if (const ConstraintId Constraint = Atoms[Next.Atom].Constraint;
        Constraint != Atoms.waiting()) {
      if (Request.OnlyCollects || occurrencesOf(Constraint).empty() || isUnderTest(Next.Atom))
        continue;
      Atoms.beginActivation(Next.Atom);
    }
    Loops.noteWake(Next.Atom);
    Lists.push_back(Next.Atom);
  }
  Woken.clear();
  if (Lists.size() > First)
    push(
        {.Form = Frame::Kind::Wake, .Index = First, .Cursor = static_cast<uint32_t>(Lists.size())});
}

bool Machine::wakeNext(const Frame &Waking) {
  uint32_t First = Waking.Index;
  uint32_t End = Waking.Cursor;
  while (First < End && !Atoms[Lists[First]].IsAlive)
    ++First;
  if (First == End)
    return true;

  // A waiting goal is the language's, and keeps its turn.
  const auto IsGoal = [this](AtomId Id) { return Atoms[Id].Constraint == Atoms.waiting(); };
  AtomId Taken = Lists[First];
  if (Request.SeeksChoices && !LooksAhead && !IsGoal(Taken)) {
    std::vector<AtomId> Alternatives;
    for (uint32_t I = First; I < End; ++I)
      if (const AtomId Id = Lists[I];
          Atoms[Id].IsAlive && !IsGoal(Id) && !repeats(Id, Alternatives, 1))
        Alternatives.push_back(Id);
    Taken = Alternatives[choose({Run::Choice::Kind::Wake, From.Rule.value_or(0)}, Alternatives)];
  }
  if (Taken == Lists[First]) {
    ++First;
  } else {
    const auto Copy = static_cast<uint32_t>(Lists.size());
    for (uint32_t I = First; I < End; ++I)
      if (const AtomId Id = Lists[I]; Id != Taken)
        Lists.push_back(Id);
    First = Copy;
    End = static_cast<uint32_t>(Lists.size());
  }
  if (First < End)
    push({.Form = Frame::Kind::Wake, .Index = First, .Cursor = End});
  if (IsGoal(Taken)) {
    From.Rule = Atoms[Taken].Origin;
    return Goals.resume(Taken);
  }
  push({.Form = Frame::Kind::Activate, .Subject = Taken});
  return true;
}

bool Machine::repeats(AtomId Id, const std::vector<AtomId> &Earlier, uint32_t Activations) {
  const auto IsPlain = [&](AtomId Which) {
    return !Atoms[Which].HasJointHistory && Atoms[Which].Activations == Activations;
  };
  Work.spend();
  return IsPlain(Id) && std::any_of(Earlier.begin(), Earlier.end(), [&](AtomId Other) {
           return IsPlain(Other) && Variables.areIdentical(Atoms[Id].Value, Atoms[Other].Value);
         });
}

uint32_t Machine::choose(Run::Choice Made, const std::vector<AtomId> &Alternatives) {
  if (Alternatives.size() < 2)
    return 0;
  Work.spend(cost::Step);
  const ChoicePlan &Plan = Request.Choices;
  const size_t Number = Result.Choices.size();
  Made.Alternatives = static_cast<uint32_t>(Alternatives.size());
  if (Number < Plan.Taken.size())
    Made.Taken = Plan.Taken[Number] % Made.Alternatives;
  else if (Plan.Rest == ChoicePlan::Policy::Last)
    Made.Taken = Made.Alternatives - 1;
  else if (Plan.Rest == ChoicePlan::Policy::Random)
    Made.Taken = static_cast<uint32_t>(mix(mix(1, Plan.Seed), Number) % Made.Alternatives);
  Made.Firings = static_cast<uint32_t>(Result.Firings.size());
  if (Request.Record != RunRequest::Detail::Rules)
    Made.Atom = Variables.resolve(Atoms[Alternatives[Made.Taken]].Value);
  Result.Choices.push_back(Made);
  return Made.Taken;
}

} // namespace chrconf::machine
