#include "verify/conflict/Counterexample.h"

#include "verify/Snapshots.h"
#include "verify/WellFormed.h"
#include "verify/conflict/NonJoinability.h"

namespace chrconf::verify {

/// In C++, telling an atom gives its variables the types of their parameters.
static bool hasTypedVariables(const Program &Source, const Term &Atom) {
  const std::vector<Parameter> &Declared = Source.findConstraint(Atom)->Parameters;
  for (size_t I = 0; Source.dialect().VariablesAreTyped && I < Atom.arity(); ++I)
    if (Atom.arg(I).isVariable() && !Declared[I].Ty.includes(Atom.arg(I).type()))
      return false;
  return true;
}

static ConcreteState checkQuery(Session &Run, const Terms &Atoms) {
  ConcreteState Query{Atoms, variablesOf(Atoms)};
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
  require(!Run.Source.holdsSets() || isSet(Atoms), "the query holds an atom twice");
  for (const Invariant &Forbidden : Run.Source.Declared.Invariants)
    require(!findStep(Run, {.Kept = Forbidden.Atoms, .Guard = Forbidden.Guard}, Query,
                      IfUncertain::Throw, [](ConcreteState &&) { return true; }),
            "the query breaks an invariant");
  return Query;
}

static bool isSnapshotOf(Session &Run, const Snapshot &Shown, const ConcreteState &S,
                         const ConcreteState &Query) {
  if (Shown.Failed || S.Failed)
    return Shown.Failed && S.Failed && Shown.Atoms.empty() && Shown.Builtins.empty();
  const auto Picture = [&](const Snapshot &Of) {
    return Variant(Query.Globals, joined(Of.Atoms, Of.Builtins), Run.Work);
  };
  return Shown.Atoms.size() == S.Atoms.size() &&
         Picture(Shown).isSame(Picture(snapshotOf(S.Atoms, Query.Globals, S.Globals, S.Waiting)),
                               Variant::Types::Ignored, Run.Work);
}

static ConcreteState replay(Session &Run, const ConcreteState &Query, const Derivation &Steps) {
  ConcreteState Now = Query;
  for (size_t I = 0; I < Steps.size(); ++I) {
    ConcreteState Found;
    const bool Follows = findStep(Run, Run.Source.Rules[Steps[I].Rule], Now, IfUncertain::Skip,
                                  [&](ConcreteState &&Next) {
                                    Found = std::move(Next);
                                    return isSnapshotOf(Run, Steps[I].After, Found, Query);
                                  });
    require(Follows, "step " + std::to_string(I + 1) + " is no step of " + Run.rule(Steps[I].Rule));
    Now = std::move(Found);
  }
  require(Now.isExact(), "goals are still waiting in its result");
  Run.Counts.Steps += Steps.size();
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
  Run.FollowsAnswers = Shown.Why == Conflict::Evidence::Answers;
  require(!Run.Source.holdsSets() || (Shown.Why != Conflict::Evidence::Saturated &&
                                      Shown.Why != Conflict::Evidence::Frozen),
          "its evidence counts copies of atoms, but the store is a set");
  try {
    const ConcreteState Query = checkQuery(Run, Shown.Query);
    require(forksAsNamed(Shown), "its derivations do not fork with those rules");
    ConcreteState Left;
    ConcreteState Right;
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
    case Conflict::Evidence::Answers:
      checkAnswers(Run, Left, Right);
      break;
    }
  } catch (const Uncertain &) {
    throw Rejection{"it is not certain which steps one of its states can take"};
  }
  ++Run.Counts.Counterexamples;
}

} // namespace chrconf::verify
