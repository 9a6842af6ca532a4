#include "verify/conflict/Counterexample.h"

#include "verify/Snapshots.h"
#include "verify/WellFormed.h"
#include "verify/conflict/Futures.h"

namespace chrconf::verify {

/// In C++, telling an atom gives its variables the types of their parameters.
static bool hasTypedVariables(const Program &Source, const Term &Atom) {
  const std::vector<Parameter> &Declared = Source.findConstraint(Atom)->Parameters;
  for (size_t I = 0; Source.dialect().VariablesAreTyped && I < Atom.arity(); ++I)
    if (Atom.arg(I).isVariable() && !Declared[I].Ty.includes(Atom.arg(I).type()))
      return false;
  return true;
}

static Concrete checkQuery(Session &Run, const Terms &Atoms) {
  Concrete Query{Atoms, variablesOf(Atoms)};
  for (const Term &Atom : Atoms) {
    checkExpression(Atom, Run);
    require(isWellTyped(Run.Source, Atom) && hasTypedVariables(Run.Source, Atom) &&
                (!Run.Source.FrontEnd.Evaluator || Run.Source.FrontEnd.Evaluator->admits(Atom)),
            "the query is not well-typed");
    forEachSubterm(Atom, [&Query](const Term &T) {
      if (!T.isVariable())
        return;
      const Term &First = *std::find(Query.Globals.begin(), Query.Globals.end(), T);
      require(!T.isGround() && T.type() == First.type(), "the query is not concrete");
      Query.Unused = std::max(Query.Unused, T.id() + 1);
    });
  }
  for (const Invariant &Never : Run.Source.Declared.Invariants)
    require(!findStep(Run, {.Kept = Never.Atoms, .Guard = Never.Guard}, Query, Doubts::Throw,
                      [](Concrete &&) { return true; }),
            "the query breaks an invariant");
  return Query;
}

static bool depicts(Session &Run, const Snapshot &Shown, const Concrete &S, const Concrete &Query) {
  if (Shown.Failed || S.Failed)
    return Shown.Failed && S.Failed && Shown.Atoms.empty() && Shown.Builtins.empty();
  const auto Picture = [&](const Snapshot &Of) {
    return Variant(Query.Globals, joined(Of.Atoms, Of.Builtins), Run.Work);
  };
  return Shown.Atoms.size() == S.Atoms.size() &&
         Picture(Shown).isSame(Picture(snapshotOf(S.Atoms, Query.Globals, S.Globals, S.Waiting)),
                               Variant::Types::Ignored, Run.Work);
}

static Concrete replay(Session &Run, const Concrete &Query, const Derivation &Steps) {
  Concrete Now = Query;
  for (size_t I = 0; I < Steps.size(); ++I) {
    Concrete Found;
    const bool Follows =
        findStep(Run, Run.Source.Rules[Steps[I].Rule], Now, Doubts::Skip, [&](Concrete &&Next) {
          Found = std::move(Next);
          return depicts(Run, Steps[I].After, Found, Query);
        });
    require(Follows, "step " + std::to_string(I + 1) + " is no step of " + Run.rule(Steps[I].Rule));
    Now = std::move(Found);
  }
  require(Now.isExact(), "goals are still waiting in its result");
  Run.Tally.Steps += Steps.size();
  return Now;
}

static bool forksAsNamed(const Conflict &Shown) {
  for (size_t I = 0; I < Shown.Left.size() && I < Shown.Right.size(); ++I) {
    if (Shown.Left[I].Rule == Shown.First && Shown.Right[I].Rule == Shown.Second)
      return true;
    if (Shown.Left[I].Rule != Shown.Right[I].Rule)
      break;
  }
  return false;
}

void checkCounterexample(Session &Run, const Conflict &Shown) {
  try {
    const Concrete Query = checkQuery(Run, Shown.Query);
    require(forksAsNamed(Shown), "its derivations do not fork with those rules");
    Concrete Left;
    Concrete Right;
    within("left side", [&] { Left = replay(Run, Query, Shown.Left); });
    within("right side", [&] { Right = replay(Run, Query, Shown.Right); });
    switch (Shown.Why) {
    case Conflict::Evidence::FinalStates:
      checkFinalStates(Run, Left, Right);
      break;
    case Conflict::Evidence::Exhausted:
      checkExhausted(Run, Left, Right);
      break;
    case Conflict::Evidence::Saturated:
      checkSaturated(Run, Left, Right);
      break;
    case Conflict::Evidence::Frozen:
      checkFrozen(Run, Left, Right);
      break;
    }
  } catch (const Uncertain &) {
    throw Rejection{"it is not certain which steps one of its states can take"};
  }
  ++Run.Tally.Counterexamples;
}

} // namespace chrconf::verify
