#include "analysis/history/History.h"

#include "theory/Conditions.h"

namespace chrconf {

namespace {

/// If no propagation rule has a critical peak, a tuple that it matches stays for ever, so that its
/// step commutes with every other. The proof then holds as it is, unless a join needs such a step.
bool avoidsPropagation(const Proof &Confluent, const Context &Ctx) {
  bool Avoids = true;
  forEachSubproof(Confluent, [&](const Proof &Part) { Avoids &= Part.By != Criterion::Assumed; });
  forEachDiagram(Confluent, [&](const Diagram &D) {
    for (const Derivation *Side : {&D.Left, &D.Right})
      for (const Step &S : *Side)
        Avoids &= D.How == Diagram::Closure::Excluded || !Ctx.rule(S.Rule).isPropagation();
  });
  return Avoids;
}

/// Whether \p C is `p(X, Y) \ p(X, Y) <=> true`, for every atom of its symbol.
bool removesDuplicates(const PreparedClause &C, const Program &Source) {
  if (C.KeptCount != 1 || C.Heads.size() != 2 || C.Heads[0] != C.Heads[1] || !C.Guard.empty() ||
      !C.Added.empty() || !C.Goals.empty())
    return false;
  const Terms &Args = C.Heads[0].args();
  const Constraint *Declared = Source.findConstraint(C.Heads[0]);
  for (size_t I = 0; I < Args.size(); ++I)
    if (Declared == nullptr || !Args[I].type().includes(Declared->Parameters[I].Ty))
      return false;
  return variablesOf(Args) == Args;
}

/// Whether \p C, when its heads \p I and \p J match two copies of one atom, only copies its heads.
bool ignoresCopies(const PreparedClause &C, size_t I, size_t J, Theory &Logic) {
  BuiltinStore Builtins(Logic);
  Builtins.unify(C.Heads[I], C.Heads[J]);
  assumeGuard(C, 0, Builtins);
  if (!Builtins.settle())
    return true;
  const Terms Heads = Builtins.resolve(C.Heads);
  return C.isPropagation() && C.Goals.empty() &&
         std::all_of(C.Added.begin(), C.Added.end(),
                     [&](const Term &Atom) { return contains(Heads, Builtins.resolve(Atom)); });
}

/// Suppose that what propagation adds is only ever removed as a duplicate, and that duplicates
/// enable nothing. From a store that is final under the history, the paper's steps then only add
/// and remove duplicates, so two such stores that can be joined are equal.
bool repeatsOnlyAddDuplicates(Context &Ctx) {
  std::unordered_set<Symbol> Derived;
  std::unordered_set<Symbol> Deduplicated;
  std::vector<const PreparedClause *> Others;
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id) {
    for (const PreparedClause &C : Ctx.clauses(Id)) {
      if (C.Unmodelled || (C.isPropagation() && !C.Locals.empty()))
        return false;
      if (C.isPropagation())
        Derived.insert(C.Added.begin(), C.Added.end());
      if (removesDuplicates(C, Ctx.Source))
        Deduplicated.insert(C.Heads[0]);
      else
        Others.push_back(&C);
    }
  }
  for (const PreparedClause *C : Others) {
    for (size_t I = 0; I < C->Heads.size(); ++I) {
      if (!Derived.contains(C->Heads[I]))
        continue;
      if (C->removes(I))
        return false;
      for (size_t J = 0; J < I; ++J)
        if (!ignoresCopies(*C, I, J, Ctx.Logic))
          return false;
    }
  }
  return std::all_of(Derived.begin(), Derived.end(),
                     [&Deduplicated](const Symbol &S) { return Deduplicated.contains(S); });
}

} // namespace

bool survivesHistory(const Proof &Confluent, Context &Ctx) {
  return avoidsPropagation(Confluent, Ctx) || repeatsOnlyAddDuplicates(Ctx);
}

} // namespace chrconf
