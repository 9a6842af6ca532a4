#include "analysis/determinism/Knowledge.h"

#include "analysis/proof/Peak.h"
#include "theory/Conditions.h"

namespace chrconf::determinism {

State withActive(State S, size_t Active) {
  std::swap(S.Atoms[0], S.Atoms[Active]);
  return S;
}

/// Visits the matches of \p C that depend at most on ground values. Unlike a proof of confluence,
/// it does not take an operand to be bound.
static void forEachDecidedMatch(const PreparedClause &C, const State &S, Theory &Logic,
                                const std::function<void(const Match &)> &Visit) {
  constexpr size_t MaxMatches = 64;
  const Terms Variables = variablesOf(C.Heads);
  size_t Count = 0;
  forEachMatch(C, S, Logic, Matching::Conditional, [&](const Match &Where) {
    if (std::all_of(Variables.begin(), Variables.end(), [&Where](const Term &V) {
          return !V.isGround() || Where.Values[V.id()].isGround();
        }))
      Visit(Where);
    return ++Count < MaxMatches;
  });
}

Knowledge::Knowledge(Outline &Plan)
    : Plan(Plan), Index(Plan.Source, allRules(Plan.Source), Plan.Original.Work),
      Shadowed(Plan.Occurrences.size()), Transient(Plan.OccurrencesOf.size()) {
  IndexSet Inputs = Plan.Facts;
  Inputs.merge(Plan.Commands);
  Flow All(Plan, *this, Inputs, Census(Plan.OccurrencesOf.size()));
  Whole.emplace(std::move(All));
}

bool Knowledge::settles(RuleId Id) {
  const bool MayMiss =
      Whole ? Whole->Skipped.contains(Id) : Plan.Source.Rules[Id].PassiveHeads != 0;
  return !MayMiss && !Plan.Rules[Id].Unusable && Plan.isMonotonic(Id);
}

void Knowledge::forEachExhausted(const State &S, const Position &Where,
                                 const std::function<void(RuleId, const Match &)> &Visit) {
  // The matcher takes equal neighbours for interchangeable, which the active atom is not.
  State Apart = S;
  Apart.Atoms.insert(Apart.Atoms.begin() + 1, Term::compound({}));
  for (const RuleId Id : Index.candidates(S.Atoms)) {
    const RuleOutline &R = Plan.Rules[Id];
    const bool IsDone = Where.Around != nullptr && !Where.Around->isPending(R);
    const bool IsReached = Where.At && std::ranges::min(R.Occurrences) < *Where.At;
    if (R.Removes.empty() || (!IsDone && !IsReached) || !settles(Id))
      continue;
    for (const PreparedClause &C : Plan.patterns(Id)) {
      forEachDecidedMatch(C, Apart, Plan.Logic, [&](const Match &Found) {
        const auto Active = std::find(Found.Atoms.begin(), Found.Atoms.end(), 0);
        if (Where.At && Active != Found.Atoms.end()
                ? R.Occurrences[Active - Found.Atoms.begin()] < *Where.At
                : IsDone)
          Visit(Id, Found);
      });
    }
  }
}

bool Knowledge::exhausts(const State &S, const Position &Where, bool ByRules) {
  Terms Cases;
  std::vector<Conjecture *> Invariants;
  for (Conjecture &Known : Conjectures) {
    const size_t Before = Cases.size();
    for (size_t I = 0; Known.Holds && I < Known.Clauses.size(); ++I)
      forEachDecidedMatch(Known.Clauses[I], S, Plan.Logic,
                          [&](const Match &Found) { Cases.push_back(allOf(Found.Open)); });
    if (Cases.size() == Before)
      continue;
    if (anyOf(Cases).isTrue())
      return Known.IsUsed = true;
    Invariants.push_back(&Known);
  }
  IndexSet Rules;
  if (ByRules)
    forEachExhausted(S, Where, [&](RuleId Id, const Match &Found) {
      Cases.push_back(allOf(Found.Open));
      Rules.insert(Id);
    });
  if (!Plan.Logic.entails(S.Constraints, anyOf(Cases)))
    return false;
  Relied.merge(Rules);
  for (Conjecture *Known : Invariants)
    Known->IsUsed = true;
  return true;
}

bool Knowledge::forbids(const State &S) { return exhausts(S, {}, false); }

bool Knowledge::rulesOut(const State &S, const Position &Where) {
  for (size_t I = 0; Where.Around != nullptr && I < S.Atoms.size(); ++I)
    if (!Where.Around->Atoms[Plan.idOf(S.Atoms[I])].mayReach(countOf(S.Atoms[I], S.Atoms)))
      return true;
  return exhausts(S, Where, true);
}

bool Knowledge::holdsAt(const Conjecture &Guess, const Position &Where) {
  for (const PreparedClause &C : Guess.Clauses) {
    const std::optional<Peak> Step = mostGeneralStep(C, Plan.Logic);
    if (!Step)
      continue;
    State Broken = Step->Ancestor;
    if (Where.At) {
      // The active atom is one of those that break it, or is beside them.
      const SymbolId Active = Plan.Occurrences[*Where.At].Of;
      for (size_t I = 0; I < Broken.Atoms.size(); ++I)
        if (Plan.idOf(Broken.Atoms[I]) == Active && !rulesOut(withActive(Broken, I), Where))
          return false;
      Broken.Atoms.insert(Broken.Atoms.begin(), Plan.generalAtom(Active, Broken.FirstLocal));
      Broken.NextVariable = Broken.FirstLocal += static_cast<VarId>(Broken.Atoms[0].arity());
    }
    if (!rulesOut(Broken, Where))
      return false;
  }
  return true;
}

Terms Knowledge::excludedCases(RuleId Id) {
  const Rule &Written = Plan.Source.Rules[Id];
  const State Heads = State::initial(Written.heads(), {}, variableCount(Written));
  std::optional<Terms> Common;
  for (const OccurrenceId At : Plan.Rules[Id].Occurrences) {
    if (!Whole->fires(At))
      continue;
    Terms Cases;
    forEachExhausted(withActive(Heads, Plan.Occurrences[At].Head), {At, &*Whole->at(At).Firing},
                     [&](RuleId Other, const Match &Found) {
                       const Term Case = allOf(Found.Open);
                       if (Other != Id && !contains(Cases, Case) &&
                           (!Common || contains(*Common, Case))) {
                         Cases.push_back(Case);
                         Relied.insert(Other);
                       }
                     });
    Common = std::move(Cases);
  }
  return Common.value_or(Terms());
}

bool Knowledge::isShadowed(OccurrenceId Id) {
  if (Shadowed[Id])
    return *Shadowed[Id];
  const Occurrence &Here = Plan.Occurrences[Id];
  const PreparedClauses &Clauses = Plan.patterns(Here.Rule);
  const bool IsDead = !Plan.Rules[Here.Rule].Unusable &&
                      std::all_of(Clauses.begin(), Clauses.end(), [&](const PreparedClause &C) {
                        const std::optional<Peak> Step = mostGeneralStep(C, Plan.Logic);
                        return !Step || exhausts(withActive(Step->Ancestor, Here.Head), {Id}, true);
                      });
  if (IsDead)
    Relied.insert(Here.Rule);
  return Shadowed[Id].emplace(IsDead);
}

/// The arguments of the only head of \p R that it compares as integers, whatever the atom.
static IndexSet comparedArguments(const Rule &R) {
  IndexSet Compared;
  const Terms Heads = R.heads();
  const Terms Tests = conjuncts(R.Guard);
  if (Heads.size() != 1 || R.PassiveHeads != 0 || variablesOf(Heads) != Heads[0].args() ||
      Tests.empty() || !Tests[0].is(OpClass::Comparison) || Tests[0].domain() != Type::integer())
    return Compared;
  for (uint32_t I = 0; I < Heads[0].arity(); ++I)
    if (contains(Tests[0].args(), Heads[0].arg(I)))
      Compared.insert(I);
  return Compared;
}

bool Knowledge::neverStays(SymbolId Id) {
  if (Transient[Id])
    return *Transient[Id];
  const auto End = static_cast<OccurrenceId>(Plan.Occurrences.size());
  const auto IsTaken = [&](const Term &Atom) {
    return exhausts(State::initial({Atom}, {}, static_cast<VarId>(Atom.arity())), {End}, true);
  };
  const Term General = Plan.generalAtom(Id, 0);
  // In Prolog, an atom gets past such a comparison only with numbers.
  Terms Args = General.args();
  for (const OccurrenceId At : Plan.OccurrencesOf[Id])
    for (const uint32_t I :
         comparedArguments(Plan.Source.Rules[Plan.Occurrences[At].Rule]).members())
      Args[I] = Term::variable(I, {}, Type::integer(), true);
  return Transient[Id].emplace(IsTaken(General) || (Plan.Source.dialect().ArithmeticRaisesErrors &&
                                                    IsTaken(General.withArgs(Args))));
}

} // namespace chrconf::determinism
