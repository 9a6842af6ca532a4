#include "verify/proof/State.h"

namespace chrconf::verify {

namespace {

struct RedexSearch {
  Session &Run;
  const ClassifiedClause &C;
  const State &S;
  Terms *Needs;
  const std::function<bool(const Redex &)> &Accept;

  bool holds(const Term &Condition, Terms &Open) const {
    if (Run.Logic.entails(S.Constraints, Condition))
      return true;
    Open.push_back(Condition);
    return Needs != nullptr && Condition.isGround() && !Condition.isFalse();
  }

  bool match(const Term &Pattern, const Term &T, Bindings &Values, Terms &Open) const {
    if (Pattern.isVariable() && !Values[Pattern.id()]) {
      Values[Pattern.id()] = T;
      return admits(Pattern.type(), T);
    }
    if (Pattern.isCompound() && T.isCompound()) {
      bool Matches = functorOf(Pattern) == functorOf(T);
      for (size_t I = 0; Matches && I < T.arity(); ++I)
        Matches = match(Pattern.arg(I), T.arg(I), Values, Open);
      return Matches;
    }
    const Term &Known = Pattern.isVariable() ? Values[Pattern.id()] : Pattern;
    return (Pattern.isVariable() || !Pattern.hasVariables()) &&
           holds(Run.Logic.simplifier().equate(Known, T), Open);
  }

  bool finish(const Redex &Found, Terms Open) const {
    if (!every(C.Guard, [&](const Term &T) { return holds(Run.simplify(T, Found.Values), Open); }))
      return false;
    if (Needs != nullptr)
      *Needs = std::move(Open);
    return Accept(Found);
  }

  bool extend(const Redex &Partial, const Terms &Open) const {
    const size_t Head = Partial.Atoms.size();
    if (Head == C.Heads.size())
      return finish(Partial, Open);
    size_t First = 0; // Exchangeable heads take their atoms in order.
    for (size_t Earlier = 0; Earlier < Head; ++Earlier)
      First = C.Class[Earlier] == C.Class[Head] ? Partial.Atoms[Earlier] + 1 : First;
    Terms Tried;
    for (size_t I = First; I < S.Atoms.size(); ++I) {
      Run.Work.spend(1);
      if (functorOf(S.Atoms[I]) != functorOf(C.Heads[Head]) || contains(Partial.Atoms, I) ||
          contains(Tried, S.Atoms[I]))
        continue;
      Run.Work.spend(4 + Tried.size() + C.Variables);
      Tried.push_back(S.Atoms[I]);
      Redex Longer = Partial;
      Longer.Atoms.push_back(I);
      Terms StillOpen = Open;
      if (match(C.Heads[Head], S.Atoms[I], Longer.Values, StillOpen) && extend(Longer, StillOpen))
        return true;
    }
    return false;
  }
};

} // namespace

bool findRedex(Session &Run, const ClassifiedClause &C, const State &S, Terms *Needs,
               const std::function<bool(const Redex &)> &Accept) {
  return !S.Failed && !C.Unmodelled &&
         RedexSearch{Run, C, S, Needs, Accept}.extend({{}, Bindings(C.Variables)}, {});
}

State fire(Session &Run, const ClassifiedClause &C, const Redex &Where, const State &S) {
  Run.Work.spend(20 + S.Atoms.size() + S.Unused / 8);
  State Next{.Unused = S.Unused};
  Bindings Values = Where.Values;
  for (const Term &V : variablesOf(joined(C.Added, C.Goals)))
    if (!Values[V.id()])
      Values[V.id()] = Term::variable(Next.Unused++, V.name(), V.type());

  BuiltinStore Builtins(Run.Logic, S.Constraints);
  for (const Term &Goal : C.Goals)
    Builtins.tell(substitute(Goal, Values));
  if (!Builtins.settle())
    return {.Failed = true};

  for (size_t I = 0; I < S.Atoms.size(); ++I) {
    const size_t Head = std::find(Where.Atoms.begin(), Where.Atoms.end(), I) - Where.Atoms.begin();
    if (Head == Where.Atoms.size() || !C.removes(Head))
      Next.Atoms.push_back(Builtins.resolve(S.Atoms[I]));
  }
  for (const Term &Atom : C.Added)
    Next.Atoms.push_back(Builtins.resolve(Run.simplify(Atom, Values)));
  Next.Globals = Builtins.resolve(S.Globals);
  Next.Constraints = Builtins.constraints();
  return Next;
}

Term shifted(const Term &T, VarId Offset) {
  return mapVariables(T, [Offset](const Term &V) {
    return Term::variable(V.id() + Offset, V.name(), V.type(), V.isGround());
  });
}

Terms shifted(Terms All, VarId Offset) {
  for (Term &T : All)
    T = shifted(T, Offset);
  return All;
}

void assumeApplies(BuiltinStore &Builtins, const ClassifiedClause &C, VarId Offset) {
  for (const Term &Condition : C.Guard)
    Builtins.tell(shifted(Condition, Offset));
  for (const Term &V : variablesOf(C.Heads))
    for (const Term &Typed : C.Presumed)
      if (Typed == V)
        Builtins.narrow(shifted(V, Offset), Typed.type(), true);
}

Bindings valuesIn(BuiltinStore &Builtins, const ClassifiedClause &C, VarId Offset) {
  Bindings Values(C.Variables);
  for (const Term &V : variablesOf(C.Heads))
    Values[V.id()] = Builtins.resolve(shifted(V, Offset));
  return Values;
}

State ancestorOf(BuiltinStore &Builtins, const Terms &Atoms, VarId Unused) {
  State Out{Builtins.resolve(Atoms), {}, Builtins.constraints(), Unused};
  Out.Globals = variablesOf(Out.all());
  return Out;
}

} // namespace chrconf::verify
