#include "analysis/order/queries/Vocabulary.h"

#include "analysis/order/Query.h"

namespace chrconf {

/// The atoms that \p Goals tell. Prolog goals are run to find them, where that is possible.
static Terms toldBy(const Terms &Goals, Trials &Runs) {
  const Program &Source = Runs.context().Source;
  const auto IsAtom = [&Source](const Term &Goal) {
    return Goal.isCompound() && !Goal.hasOperations() && Source.findConstraint(Goal) != nullptr;
  };
  if (Source.FrontEnd.Machine && !std::all_of(Goals.begin(), Goals.end(), IsAtom))
    if (Terms Told = Runs.collect(Goals); !Told.empty())
      return Told;
  Terms Atoms;
  std::copy_if(Goals.begin(), Goals.end(), std::back_inserter(Atoms), IsAtom);
  return Atoms;
}

static std::vector<Terms> authoredQueries(Trials &Runs) {
  constexpr size_t MaxQueries = 60;
  constexpr size_t MaxAtoms = 48;
  constexpr uint32_t MaxAtomSize = 400;
  Context &Ctx = Runs.context();
  std::vector<const Terms *> Written;
  for (const Example &Stated : Ctx.Source.Declared.Examples)
    Written.push_back(&Stated.Query);
  for (const Terms &Goals : Ctx.Source.FrontEnd.Used.Queries)
    Written.push_back(&Goals);

  std::vector<Terms> Found;
  Ctx.attempt(Ctx.WorkShares.authoredQueries(), [&] {
    for (size_t I = 0; I < Written.size() && Found.size() < MaxQueries; ++I) {
      Ctx.Work.spend(Written[I]->size() * Ctx.Source.Constraints.size());
      Terms Atoms = toldBy(*Written[I], Runs);
      std::erase_if(Atoms, [](const Term &Atom) { return Atom.size() > MaxAtomSize; });
      Atoms.resize(std::min(Atoms.size(), MaxAtoms));
      Atoms = withTidyVariables(Atoms);
      if (!Atoms.empty() && std::find(Found.begin(), Found.end(), Atoms) == Found.end())
        Found.push_back(std::move(Atoms));
    }
  });
  return Found;
}

static Terms concatenated(const std::vector<Terms> &Queries) {
  Terms All;
  for (const Terms &Query : Queries)
    All.insert(All.end(), Query.begin(), Query.end());
  return All;
}

Vocabulary::Vocabulary(Trials &Runs)
    : Source(Runs.context().Source), Authored(authoredQueries(Runs)),
      Definitions(definitionsOf(Source)),
      SortOf(Source, Definitions, concatenated(Authored), Runs.context().Work),
      ModeOf(Source, Definitions, Authored, Runs.context().Work) {
  const SourceEvaluator *Declarations = Source.FrontEnd.Evaluator.get();
  if (Declarations == nullptr || !Source.dialect().HasFurtherDeclarations)
    return;
  // The evaluator only says whether it admits an atom, so each argument is tried with a name.
  for (const Constraint &Declared : Source.Constraints) {
    const Symbol S(Declared.Symbol, Declared.Parameters.size());
    Runs.context().Work.spend(8 * S.Arity * S.Arity);
    Terms Args;
    for (size_t I = 0; I < S.Arity; ++I) {
      const Terms &Typed = SortOf[SortOf.ofArgument(S, I)].Matched;
      Args.push_back(ModeOf.of(S, I) == ArgumentMode::Result ? Term::variable(I, {})
                     : Typed.empty()                         ? Term::integer(1)
                                                             : Typed.front());
    }
    if (!Declarations->admits(Term::compound(S.Functor, Args)))
      continue;
    for (size_t I = 0; I < S.Arity; ++I) {
      const auto AdmitsThere = [&](const Term &Value) {
        Terms Changed = Args;
        Changed[I] = Value;
        return Declarations->admits(Term::compound(S.Functor, Changed));
      };
      NumbersOnly[S].push_back(AdmitsThere(Term::integer(1)) && !AdmitsThere(Term::compound("a")));
    }
  }
}

bool Vocabulary::needsNumber(const Symbol &Constraint, size_t Index) const {
  const auto Found = NumbersOnly.find(Constraint);
  return Found != NumbersOnly.end() && Found->second[Index];
}

/// Whether \p T is a list whose first two items are equal, share a variable, or descend.
static bool startsOutOfOrder(const Term &T) {
  if (listCell() != T || listCell() != T.arg(1))
    return false;
  const Term &A = T.arg(0);
  const Term &B = T.arg(1).arg(0);
  const bool Shares =
      variablesOf({A}).size() + variablesOf({B}).size() != variablesOf({A, B}).size();
  return A == B || Shares || (isNumberLiteral(A) && isNumberLiteral(B) && B < A);
}

size_t Vocabulary::oddness(const Terms &Query) const {
  size_t Count = 0;
  for (auto Atom = Query.begin(); Atom != Query.end(); ++Atom) {
    Count += Atom->arity() != 0 && std::find(Query.begin(), Atom, *Atom) != Atom ? 1 : 0;
    for (size_t I = 0; I < Atom->arity(); ++I) {
      const Term &Arg = Atom->arg(I);
      const SortId Id = SortOf.ofArgument(*Atom, I);
      const bool IsName = Arg.isVariable() || (!SortOf[Id].Numeric && SortOf[Id].Matched.empty());
      for (size_t J = 0; IsName && J < I; ++J)
        Count += Atom->arg(J) == Arg && SortOf.ofArgument(*Atom, J) == Id ? 1 : 0;
      forEachSubterm(
          Arg, [&Count](const Term &T) { Count += isNegative(T) || startsOutOfOrder(T) ? 1 : 0; });
    }
  }
  return Count;
}

} // namespace chrconf
