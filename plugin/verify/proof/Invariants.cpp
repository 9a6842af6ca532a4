#include "verify/proof/Invariants.h"

#include "theory/Conditions.h"

namespace chrconf::verify {

bool isExcluded(Session &Run, const State &S, const InvariantIndexes &Assumed) {
  constexpr size_t MaxWays = 500; // For each pattern.
  Terms Ways;
  for (const uint32_t Index : Assumed) {
    for (const ClassifiedClause &Forbidden : Run.forbidden(Index)) {
      const size_t Enough = Ways.size() + MaxWays;
      Terms Needs;
      findRedex(Run, Forbidden, S, &Needs, [&](const Redex &) {
        Ways.push_back(allOf(Needs));
        return Needs.empty() || Ways.size() == Enough;
      });
    }
  }
  return Run.Logic.entails(S.Constraints, anyOf(Ways));
}

namespace {

bool mentions(const Terms &All, const Term &Variable) {
  return some(All, [&Variable](const Term &T) { return occurs(Variable.id(), T); });
}

/// The types of the parameters in which a binding could decide whether \p Forbidden matches: those
/// that may be unbound, unless the pattern takes anything there and never looks at it.
std::vector<Type> inspectedTypes(const Program &Source, const ClassifiedClause &Forbidden) {
  std::map<Term, size_t> Uses;
  for (const Term &Part : joined(Forbidden.Heads, Forbidden.Guard))
    forEachSubterm(Part, [&Uses](const Term &T) { Uses[T] += T.isVariable() ? 1 : 0; });
  std::vector<Type> Found;
  for (const Term &Head : Forbidden.Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      const auto &[Ty, Ground] = Source.findConstraint(Head)->Parameters[I];
      if (!Ground && (Uses[Head.arg(I)] != 1 || !Head.arg(I).type().includes(Ty)))
        Found.push_back(Ty);
    }
  }
  return Found;
}

bool mayCompleteByBinding(const Program &Source, const ClassifiedClause &C,
                          const ClassifiedClause &Forbidden) {
  return some(variablesOf(C.Goals), [&](const Term &V) {
    return !V.isGround() && !contains(C.Presumed, V) &&
           some(inspectedTypes(Source, Forbidden),
                [&V](const Type &Ty) { return Ty.overlaps(V.type()); });
  });
}

/// Matches a forbidden pattern against the result of a step, in every way that uses an added atom.
/// Each of its heads matches a kept atom, an added one, or one that the rule does not touch. The
/// state before the step must then be impossible, or forbidden already.
struct NewMatches {
  Session &Run;
  const ClassifiedClause &C;
  const ClassifiedClause &Forbidden;
  const InvariantIndexes &Assumed;
  Terms Results = joined(C.kept(), C.Added);
  std::vector<size_t> Used = {};
  Terms Untouched = {};

  /// Whether \p Builtins equates a new variable of the body with another term. No step can do that:
  /// a local that no goal mentions is equal to nothing else.
  bool confusesLocals(BuiltinStore &Builtins) const {
    Terms Others = Builtins.resolve(joined(C.Heads, Untouched));
    for (const Term &V : variablesOf(C.Added)) {
      if (V.isGround() || mentions(C.Heads, V) || mentions(C.Goals, V))
        continue;
      const Term Value = Builtins.resolve(V);
      if (!Value.isVariable() || mentions(Others, Value))
        return true;
      Others.push_back(Value);
    }
    return false;
  }

  bool isHarmless(BuiltinStore Builtins) const {
    if (every(Used, [this](size_t I) { return I < C.KeptCount; }) || confusesLocals(Builtins))
      return true;
    Builtins.tell(shifted(allOf(Forbidden.Guard), C.Variables));
    return !Builtins.settle() || isExcluded(Run,
                                            ancestorOf(Builtins, joined(C.Heads, Untouched),
                                                       C.Variables + Forbidden.Variables),
                                            Assumed);
  }

  bool areAllHarmless(const BuiltinStore &Builtins) {
    Run.Work.spend(10 + Results.size());
    const size_t Next = Used.size() + Untouched.size();
    if (Builtins.failed() || Next == Forbidden.Heads.size())
      return Builtins.failed() || isHarmless(Builtins);
    const Term Head = shifted(Forbidden.Heads[Next], C.Variables);
    Untouched.push_back(Head);
    bool Harmless = areAllHarmless(Builtins);
    Untouched.pop_back();
    for (size_t I = 0; Harmless && I < Results.size(); ++I) {
      if (contains(Used, I) || functorOf(Results[I]) != functorOf(Head))
        continue;
      BuiltinStore More = Builtins;
      More.unify(Results[I], Head);
      Used.push_back(I);
      Harmless = areAllHarmless(More);
      Used.pop_back();
    }
    return Harmless;
  }
};

bool keeps(Session &Run, const ClassifiedClause &C, const ClassifiedClause &Forbidden,
           const InvariantIndexes &Assumed) {
  if (C.alwaysFails())
    return true;
  BuiltinStore Builtins(Run.Logic);
  assumeApplies(Builtins, C, 0);
  for (const Term &Goal : C.Goals)
    if (Goal.isGround()) // Otherwise the step fails.
      Builtins.tell(Goal);
  return !mayCompleteByBinding(Run.Source, C, Forbidden) &&
         NewMatches{Run, C, Forbidden, Assumed}.areAllHarmless(Builtins);
}

} // namespace

void checkInvariantsKept(Session &Run, const InvariantIndexes &Assumed) {
  for (const uint32_t Index : Assumed) {
    within("invariant " + std::to_string(Index + 1), [&] {
      for (const ClassifiedClause &Forbidden : Run.forbidden(Index)) {
        require(!Forbidden.Unmodelled, "it has a goal that no proof may pass over");
        for (RuleId Id = 0; Id < Run.Source.Rules.size(); ++Id)
          if (!every(Run.clauses(Id),
                     [&](const ClassifiedClause &C) { return keeps(Run, C, Forbidden, Assumed); }))
            throw Rejection{Run.rule(Id) + " may break it"};
      }
    });
  }
}

} // namespace chrconf::verify
