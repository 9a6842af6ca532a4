#include "analysis/checks/dead/ReachedAtoms.h"

#include "theory/Conditions.h"

#include <utility>

namespace chrconf {

/// Past these, a variable counts as standing for anything. So there are finitely many patterns.
static constexpr size_t MaxValuesOfVariable = 16;
static constexpr size_t MaxSizeOfValue = 8;
static constexpr size_t MaxInstancesOfAtom = 64;

Term wildcard() { return Term::variable(0, "_"); }

Term anyAtomOf(const Symbol &S) { return Term::compound(S.Functor, Terms(S.Arity, wildcard())); }

Term patternOf(const Term &T, const Bindings &Values) {
  if (T.isVariable() && T.id() < Values.size() && Values[T.id()])
    return Values[T.id()];
  if (!T.isCompound())
    return T.isLiteral() ? T : wildcard();
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(patternOf(Arg, Values));
  return T.withArgs(std::move(Args));
}

static Terms addedByPredicates(const Program &Source, RuleId Id) {
  Terms Atoms;
  const auto &Indirect = Source.FrontEnd.Used.AddedByPredicates;
  if (const auto Found = Indirect.find(Id); Found != Indirect.end())
    for (const Symbol &S : Found->second)
      Atoms.push_back(anyAtomOf(S));
  return Atoms;
}

Terms mayAdd(const Program &Source, RuleId Id) {
  Terms Atoms = addedByPredicates(Source, Id);
  for (const Term &Atom : addedAtoms(Source.Rules[Id]))
    Atoms.push_back(patternOf(Atom));
  return Atoms;
}

ReachedAtoms::ReachedAtoms(Context &Ctx, const RuleIndex &Index, const Terms &Inputs)
    : Ctx(Ctx), Pending(Inputs.begin(), Inputs.end()) {
  for (const Rule &R : Ctx.Source.Rules)
    Rules.push_back({R.heads()});
  for (; !Pending.empty(); Pending.pop_front()) {
    const Term Atom = Pending.front();
    Terms &Known = Present[Atom];
    Ctx.Work.spend(1 + Known.size() / 8);
    if (contains(Known, Atom) || (!Known.empty() && Known.front() == anyAtomOf(Atom)))
      continue;
    Known.push_back(Atom);
    for (const RuleId Id : Index.users(Atom))
      if (offer(Id, Atom) && Rules[Id].Lacking.empty())
        fire(Id);
  }
}

/// Tries \p Atom at each head of rule \p Id. Returns whether that shows something new.
bool ReachedAtoms::offer(RuleId Id, const Term &Atom) {
  RuleState &State = Rules[Id];
  bool IsNew = false;
  for (const Term &Head : Ctx.rule(Id).heads()) {
    Ctx.Work.spend(1);
    if (clash(Head, Atom))
      continue;
    IsNew |= std::erase(State.Lacking, Head) != 0;
    IsNew |= record(Head, Atom, State);
  }
  return IsNew;
}

/// Notes what \p Pattern gives the variables of \p Part. Returns whether any of it is new.
bool ReachedAtoms::record(const Term &Part, const Term &Pattern, RuleState &State) {
  if (!Part.isVariable()) {
    bool IsNew = false;
    for (size_t I = 0; I < Part.arity(); ++I)
      IsNew |= record(Part.arg(I), Pattern.isVariable() ? Pattern : Pattern.arg(I), State);
    return IsNew;
  }
  Terms &Values = State.Values[Part.id()];
  if (contains(Values, Pattern) || contains(Values, wildcard()))
    return false;
  if (Pattern.isVariable() || Pattern.size() > MaxSizeOfValue ||
      Values.size() == MaxValuesOfVariable)
    Values = {wildcard()};
  else
    Values.push_back(Pattern);
  return true;
}

void ReachedAtoms::fire(RuleId Id) {
  const Rule &R = Ctx.rule(Id);
  for (const Term &Atom : addedByPredicates(Ctx.Source, Id))
    Pending.push_back(Atom);
  for (const Term &Atom : addedAtoms(R)) {
    std::vector<Bindings> Instances(1);
    for (const Term &V : variablesOf({Atom})) {
      const auto Known = Rules[Id].Values.find(V.id());
      if (Known == Rules[Id].Values.end() ||
          Instances.size() * Known->second.size() > MaxInstancesOfAtom)
        continue;
      for (Bindings &Partial : std::exchange(Instances, {})) {
        Partial.resize(std::max<size_t>(Partial.size(), V.id() + 1));
        for (const Term &Value : Known->second)
          Instances.emplace_back(Partial)[V.id()] = Value;
      }
    }
    Ctx.Work.spend(Instances.size() * Atom.size());
    for (const Bindings &Values : Instances)
      Pending.push_back(patternOf(Atom, Values));
  }
}

} // namespace chrconf
