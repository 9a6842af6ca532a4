#include "analysis/determinism/Groundness.h"

#include "analysis/state/Symbol.h"
#include "theory/Conditions.h"

#include <utility>

namespace chrconf::determinism {

Groundness::Groundness(const Rule &Source, bool MayWait) : OperandsMustBeBound(!MayWait) {
  for (const Term &Head : Source.heads())
    see(Head);
  for (const Term &Test : conjuncts(Source.Guard)) {
    if (Test.is(Op::IsGround) || Test.is(Op::IsInteger) || Test.is(Op::IsNumber) ||
        Test.is(Op::IsAtom))
      learn(Test.arg(0));
    pass(Test);
  }
}

bool Groundness::isGround(const Term &T) const {
  return T.isGround() || !anySubterm(T, [this](const Term &V) {
           return V.isVariable() && !V.isGround() && !Ground.contains(V.id());
         });
}

bool Groundness::isOpen(const Term &T) const {
  return !T.isGround() && anySubterm(T, [this](const Term &V) {
    return V.isVariable() && !isFresh(V) && !isGround(V);
  });
}

void Groundness::see(const Term &T) {
  forEachSubterm(T, [this](const Term &V) {
    if (V.isVariable())
      Seen.insert(V.id());
  });
}

/// \p T has a value. An operation in it may still wait for its operands.
void Groundness::learn(const Term &T) {
  if (T.isVariable())
    Ground.insert(T.id());
  else if (T.isCompound())
    for (const Term &Arg : T.args())
      learn(Arg);
}

void Groundness::learnOperands(const Term &Goal) {
  if (!Goal.isOperation() || (!needsScalars(Goal.op()) && !Goal.is(Op::Same)))
    return;
  for (const Term &Arg : Goal.args()) {
    if (!Goal.is(Op::Same))
      learn(Arg);
    learnOperands(Arg);
  }
}

bool Groundness::passEquation(const Term &Left, const Term &Right) {
  // A new variable that has a type may narrow that of the other side.
  const auto Defines = [this](const Term &Local, const Term &Value) {
    return isFresh(Local) && !Local.type().isScalar() && !Value.hasOperations();
  };
  const bool Binds =
      !Defines(Left, Right) && !Defines(Right, Left) && (isOpen(Left) || isOpen(Right));
  if (isGround(Left))
    learn(Right);
  else if (isGround(Right))
    learn(Left);
  return Binds;
}

bool Groundness::pass(const Term &Goal) {
  if (OperandsMustBeBound)
    learnOperands(Goal);
  const bool Binds = Goal.is(Op::Same) ? passEquation(Goal.arg(0), Goal.arg(1)) : isOpen(Goal);
  see(Goal);
  return Binds;
}

void Groundness::merge(const Groundness &Other) {
  IndexSet Common;
  for (const uint32_t Id : Ground.members())
    if (Other.Ground.contains(Id))
      Common.insert(Id);
  Ground = std::move(Common);
  Seen.merge(Other.Seen);
}

namespace {

class GroundParameters {
public:
  GroundParameters(const Program &Source, std::vector<Constraint> Wanted, Budget &Work)
      : Source(Source), Current(std::move(Wanted)), Work(Work) {
    for (size_t I = 0; I < Current.size(); ++I)
      Index.emplace(Symbol(Current[I].Symbol, Current[I].Parameters.size()), I);
  }

  Program run() {
    for (bool Changed = true; Changed;) {
      Changed = false;
      for (const Rule &R : Source.Rules)
        Changed |= weakenBy(retyped(R));
    }
    Program Out{.Label = Source.Label, .Language = Source.Language, .Constraints = Current};
    Out.Functions = Source.Functions;
    for (const Rule &R : Source.Rules)
      Out.Rules.push_back(retyped(R));
    for (const Invariant &Never : Source.Declared.Invariants) {
      Rule Pattern = retyped({.Kept = Never.Atoms, .Guard = Never.Guard});
      Out.Declared.Invariants.push_back({Never.Loc, std::move(Pattern.Kept), Pattern.Guard});
    }
    return Out;
  }

private:
  Rule retyped(Rule R) const {
    Work.spend(10 + sizeOf(R));
    IndexSet Ground;
    for (const Term &Head : R.heads())
      for (size_t I = 0; I < Head.arity(); ++I)
        if (Current[Index.at(Head)].Parameters[I].Ground)
          for (const Term &V : variablesOf({Head.arg(I)}))
            Ground.insert(V.id());
    const auto Retype = [&Ground](Term &T) {
      T = mapVariables(T, [&Ground](const Term &V) {
        return Ground.contains(V.id()) ? Term::variable(V.id(), V.name(), V.type(), true) : V;
      });
    };
    for (Terms *Part : {&R.Kept, &R.Removed, &R.Body})
      std::for_each(Part->begin(), Part->end(), Retype);
    Retype(R.Guard);
    return R;
  }

  bool weakenBy(const Rule &R) {
    bool Changed = false;
    Groundness Start(R, true);
    forEachBodyGoal(Term::operation(Op::And, R.Body), Start,
                    [&](const Term &Goal, const Groundness &Known) {
                      for (size_t I = 0; Goal.isCompound() && I < Goal.arity(); ++I) {
                        const size_t Id = Index.at(Goal);
                        bool &Ground = Current[Id].Parameters[I].Ground;
                        if (Ground && !Source.Constraints[Id].Parameters[I].Ground &&
                            !Known.isGround(Goal.arg(I)))
                          Changed = std::exchange(Ground, false);
                      }
                    });
    return Changed;
  }

  const Program &Source;
  std::vector<Constraint> Current;
  Budget &Work;
  std::unordered_map<Symbol, size_t> Index;
};

} // namespace

Program withGroundParameters(const Program &Source, std::vector<Constraint> Wanted, Budget &Work) {
  return GroundParameters(Source, std::move(Wanted), Work).run();
}

} // namespace chrconf::determinism
