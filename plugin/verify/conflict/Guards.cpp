#include "verify/conflict/Guards.h"

#include "theory/Conditions.h"

namespace chrconf::verify {

static Truth truth(bool Holds) { return Holds ? Truth::Holds : Truth::Fails; }

/// \p Operation has values for operands.
Firing::Value Firing::compute(const Term &Operation) {
  const bool IsCall = Operation.is(Op::Call);
  for (const Term &Operand : Operation.args()) {
    if (IsCall ? Operand.hasVariables() : Operand.isVariable()) {
      requireCertain(!raisesErrors() || InBody || Operand.type().isScalar());
      return Truth::Waits;
    }
    const bool IllTyped = Operand.isCompound() && !IsCall;
    requireCertain(!raisesErrors() || (!IllTyped && (!Operation.domain().is(TypeKind::Integer) ||
                                                     Operand.type().is(TypeKind::Integer))));
    if (IllTyped)
      return Truth::Fails;
  }
  if (definedness(Operation).isFalse()) {
    requireCertain(!raisesErrors());
    return Truth::Aborted;
  }
  const uint64_t Overflows = Run.Logic.simplifier().undefinedResults();
  Term Outcome = Run.simplify(Operation);
  requireCertain(!Outcome.hasOperations() &&
                 Run.Logic.simplifier().undefinedResults() == Overflows);
  return Outcome;
}

Firing::Value Firing::decide(const Term &Condition) {
  const Truth Found = test(Condition);
  if (Found == Truth::Waits || Found == Truth::Aborted)
    return Found;
  requireCertain(Found == Truth::Holds || test(Condition, false) == Truth::Holds);
  return Term::boolean(Found == Truth::Holds);
}

Firing::Value Firing::evaluate(const Term &T) {
  Run.Work.spend(2);
  if (!T.hasOperations())
    return Bound->resolve(T);
  if (T.isOperation() && !evaluatesOperands(T.op()))
    return decide(T);
  if (T.is(Op::Ite)) {
    const Value Choice = decide(T.arg(0));
    const Term *Known = std::get_if<Term>(&Choice);
    return Known != nullptr ? evaluate(T.arg(Known->isTrue() ? 1 : 2)) : Choice;
  }
  Terms Operands;
  for (const Term &Arg : T.args()) {
    Value Operand = evaluate(Arg);
    if (std::holds_alternative<Truth>(Operand))
      return Operand;
    Operands.push_back(std::get<Term>(Operand));
  }
  const Term Applied = T.withArgs(std::move(Operands));
  return T.isCompound() ? Applied : compute(Applied);
}

Truth Firing::allHold(const Terms &Parts, bool Wanted) {
  for (const Term &Part : Parts) {
    if (const Truth Found = test(Part, Wanted); Found != Truth::Holds) {
      requireCertain(!HasChosen);
      return Found;
    }
  }
  return Truth::Holds;
}

Truth Firing::oneHolds(const Terms &Parts, bool Wanted) {
  const BuiltinStore Before = *Bound;
  Truth Otherwise = Truth::Fails;
  bool MayYetAbort = false;
  for (const Term &Part : Parts) {
    const Truth Found = test(Part, Wanted);
    if (Found == Truth::Holds || Found == Truth::Aborted) {
      requireCertain(!MayYetAbort);
      HasChosen |= Bound->bindings() != Before.bindings();
      return Found;
    }
    Bound.emplace(Before);
    if (Found == Truth::Waits) {
      Otherwise = Truth::Waits;
      MayYetAbort |= !definedness(Part).isTrue();
    }
  }
  return Otherwise;
}

/// Solves \p Equations if that leaves the variables of the state as they are.
Truth Firing::matchLocals(const Terms &Equations) {
  BuiltinStore Trial = *Bound;
  for (const Term &Equation : Equations)
    Trial.unify(Equation.arg(0), Equation.arg(1));
  if (Trial.failed())
    return Truth::Fails;
  requireCertain(Trial.constraints().empty());
  for (VarId Id = 0; Id < FirstLocal && Id < Trial.bindings().size(); ++Id) {
    const Term &Now = Trial.bindings()[Id];
    if (Now && (Id >= Bound->bindings().size() || !Bound->bindings()[Id])) {
      requireCertain(!Now.isVariable() || Now.id() != Id); // Only its type would change.
      return Truth::Waits;
    }
  }
  Bound.emplace(Trial);
  return Truth::Holds;
}

Truth Firing::compare(const Term &A, const Term &B, bool WantedSame) {
  const Value Both = evaluate(Term::compound({}, {A, B}));
  if (const Truth *Stopped = std::get_if<Truth>(&Both))
    return *Stopped;
  const Terms &Sides = std::get<Term>(Both).args();
  if (Sides[0] == Sides[1] || !std::get<Term>(Both).hasVariables())
    return truth((Sides[0] == Sides[1]) == WantedSame);
  if (WantedSame)
    return matchLocals({same(Sides[0], Sides[1])});
  BuiltinStore Trial = *Bound;
  Trial.unify(Sides[0], Sides[1]);
  return Trial.failed() ? Truth::Holds : Truth::Waits;
}

SourceEvaluator::Solution Firing::ask(const Term &Goal, bool InGuard) {
  requireCertain(Run.Source.FrontEnd.Evaluator != nullptr);
  Run.Work.spend(150);
  SourceEvaluator::Solution Answer =
      Run.Source.FrontEnd.Evaluator->solve(Bound->resolve(Goal.arg(0)), InGuard, Unused);
  if (Path != nullptr && !InGuard && !Answer.Several.empty()) {
    Path->Counts.push_back(Answer.Several.size());
    Path->Taken.resize(std::max(Path->Taken.size(), Path->Counts.size()));
    Answer = SourceEvaluator::Solution(Answer.Several[Path->Taken[Path->Counts.size() - 1]]);
  }
  requireCertain(Answer.Result != SourceEvaluator::Outcome::Unknown);
  for (const Term &V : variablesOf(joined(Answer.Equations, Answer.Atoms)))
    Unused = std::max(Unused, V.id() + 1);
  return Answer;
}

Truth Firing::callProlog(const Term &Goal, bool Wanted) {
  const SourceEvaluator::Solution Answer = ask(Goal, true);
  requireCertain(Answer.Atoms.empty());
  const bool Succeeds = Answer.Result == SourceEvaluator::Outcome::Holds;
  if (Succeeds && Wanted && !Answer.Equations.empty()) {
    HasChosen = true;
    requireCertain(matchLocals(Answer.Equations) == Truth::Holds);
  }
  return truth(Succeeds == Wanted);
}

Truth Firing::test(const Term &Condition, bool Wanted) {
  Run.Work.spend(2);
  const Terms &Args = Condition.args();
  if (Condition.is(Op::Not))
    return test(Args[0], !Wanted);
  if (Condition.is(Op::And) || Condition.is(Op::Or))
    return Condition.is(Op::And) == Wanted ? allHold(Args, Wanted) : oneHolds(Args, Wanted);
  if (Condition.is(Op::Same) || Condition.is(Op::Apart))
    return compare(Args[0], Args[1], Condition.is(Op::Same) == Wanted);
  if (Condition.is(Op::Test) || Condition.is(Op::Foreign))
    return callProlog(Condition, Wanted);

  const bool TestsType = Condition.is(OpClass::TypeTest);
  const Value Found = evaluate(TestsType ? Args[0] : Condition);
  if (const Truth *Stopped = std::get_if<Truth>(&Found))
    return *Stopped;
  const Term &Subject = std::get<Term>(Found);
  const Term Answer = TestsType ? Run.simplify(Condition.withArgs({Subject})) : Subject;
  if (Answer.isTrue() || Answer.isFalse())
    return truth(Answer.isTrue() == Wanted);
  requireCertain(TestsType ? Wanted : Answer.isVariable());
  return Truth::Waits;
}

} // namespace chrconf::verify
