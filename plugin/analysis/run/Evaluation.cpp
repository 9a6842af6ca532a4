#include "analysis/run/Evaluation.h"

#include "theory/Conditions.h"

namespace chrconf {

using Status = Evaluation::Status;
using Truth = Evaluation::Truth;

static Truth truthOf(Status Failure) {
  switch (Failure) {
  case Status::Waits:
    return Truth::Waits;
  case Status::IllTyped:
    return Truth::No;
  case Status::Undefined:
    return Truth::Undefined;
  default:
    return Truth::Unknown;
  }
}

static Truth truthOf(bool Holds) { return Holds ? Truth::Yes : Truth::No; }

Evaluation::Value Evaluation::apply(const Term &T, Terms Args) {
  for (const Term &Arg : Args) {
    if (Arg.isVariable() || (T.is(Op::Call) && Arg.hasVariables()))
      return {!RaisesErrors || OperandsMayWait || Arg.type().isScalar() ? Status::Waits
                                                                        : Status::Unknown};
    if (Arg.isCompound() && !T.is(Op::Call))
      return {RaisesErrors ? Status::Unknown : Status::IllTyped};
    if (RaisesErrors && T.domain().is(TypeKind::Integer) && !Arg.type().is(TypeKind::Integer))
      return {};
  }
  const Term Applied = T.withArgs(std::move(Args));
  if (definedness(Applied).isFalse())
    return {RaisesErrors ? Status::Unknown : Status::Undefined};
  Simplifier &Rewriter = Logic.simplifier();
  const uint64_t Before = Rewriter.undefinedResults();
  Term Result = Rewriter.instantiate(Applied);
  if (Result.hasOperations() || Rewriter.undefinedResults() != Before)
    return {};
  return {Status::Known, std::move(Result)};
}

Evaluation::Value Evaluation::truthValue(const Term &Condition) {
  const Truth Holds = test(Condition);
  if (Holds == Truth::Yes || (Holds == Truth::No && test(Condition, false) == Truth::Yes))
    return {Status::Known, Term::boolean(Holds == Truth::Yes)};
  if (Holds == Truth::Waits)
    return {Status::Waits};
  return {Holds == Truth::Undefined ? Status::Undefined : Status::Unknown};
}

Evaluation::Value Evaluation::value(const Term &T) {
  if (!T.hasOperations())
    return {Status::Known, Builtins->resolve(T)};
  Logic.budget().spend(2);
  if (T.isOperation() && !evaluatesOperands(T.op()))
    return truthValue(T);
  if (T.is(Op::Ite)) {
    const Value Test = truthValue(T.arg(0));
    return Test.How == Status::Known ? value(T.arg(Test.Data.isTrue() ? 1 : 2)) : Test;
  }
  Terms Args;
  for (const Term &Arg : T.args()) {
    Value Operand = value(Arg);
    if (Operand.How != Status::Known)
      return Operand;
    Args.push_back(std::move(Operand.Data));
  }
  return T.isCompound() ? Value{Status::Known, T.withArgs(std::move(Args))}
                        : apply(T, std::move(Args));
}

Truth Evaluation::junction(const Term &Condition, bool Positive) {
  if (Condition.is(Op::And) == Positive) {
    for (const Term &Part : Condition.args())
      if (const Truth Holds = test(Part, Positive); Holds != Truth::Yes)
        return MayBacktrack ? Truth::Unknown : Holds;
    return Truth::Yes;
  }
  Truth All = Truth::No;
  bool MayDivide = false;
  for (const Term &Part : Condition.args()) {
    const BuiltinStore Before = *Builtins;
    const Truth Holds = test(Part, Positive);
    if (Holds != Truth::No && Holds != Truth::Waits) {
      MayBacktrack |= Builtins->bindings() != Before.bindings();
      return MayDivide ? Truth::Unknown : Holds;
    }
    Builtins.emplace(Before);
    // A disjunct that waits may yet divide by zero, and so end the guard.
    MayDivide |= Holds == Truth::Waits && !definedness(Part).isTrue();
    All = Holds == Truth::Waits ? Holds : All;
  }
  return All;
}

/// Solves \p Equations if that binds only locals.
Truth Evaluation::bindLocals(const Terms &Equations) {
  BuiltinStore Trial = *Builtins;
  for (const Term &Equation : Equations)
    Trial.unify(Equation.arg(0), Equation.arg(1));
  if (Trial.failed())
    return Truth::No;
  if (!Trial.constraints().empty())
    return Truth::Unknown;
  const Bindings &Old = Builtins->bindings();
  const Bindings &New = Trial.bindings();
  for (VarId Id = 0; Id < std::min<size_t>(FirstFresh, New.size()); ++Id)
    if (New[Id] && (Id >= Old.size() || !Old[Id]))
      return New[Id].isVariable() && New[Id].id() == Id ? Truth::Unknown : Truth::Waits;
  Builtins.emplace(Trial);
  return Truth::Yes;
}

Truth Evaluation::identity(const Term &Condition, bool Positive) {
  const Value Left = value(Condition.arg(0));
  if (Left.How != Status::Known)
    return truthOf(Left.How);
  const Value Right = value(Condition.arg(1));
  if (Right.How != Status::Known)
    return truthOf(Right.How);
  const bool WantsSame = Condition.is(Op::Same) == Positive;
  if (Left.Data == Right.Data || (!Left.Data.hasVariables() && !Right.Data.hasVariables()))
    return truthOf((Left.Data == Right.Data) == WantsSame);
  if (WantsSame)
    return bindLocals({same(Left.Data, Right.Data)});
  BuiltinStore Trial = *Builtins;
  Trial.unify(Left.Data, Right.Data);
  return Trial.failed() ? Truth::Yes : Truth::Waits;
}

SourceEvaluator::Solution Evaluation::solve(const Term &Goal, bool InGuard) {
  if (!Logic.program().FrontEnd.Evaluator)
    return {};
  constexpr uint64_t CallCost = 60;
  Logic.budget().spend(CallCost);
  SourceEvaluator::Solution Found = Logic.program().FrontEnd.Evaluator->solve(
      Builtins->resolve(Goal.arg(0)), InGuard, NextVariable);
  Logic.budget().spend(2 * Found.Work);
  const auto Fits = [this](const SourceEvaluator::Solution &One) {
    for (const Terms *Part : {&One.Equations, &One.Atoms})
      for (const Term &T : *Part) {
        if (T.size() > MaxTermSize)
          return false;
        for (const Term &V : variablesOf({T}))
          NextVariable = std::max(NextVariable, V.id() + 1);
      }
    return true;
  };
  if (!Fits(Found) || !std::all_of(Found.Several.begin(), Found.Several.end(), Fits))
    return {};
  return Found;
}

Truth Evaluation::foreign(const Term &Goal, bool Positive) {
  const SourceEvaluator::Solution Found = solve(Goal, true);
  if (Found.Result == SourceEvaluator::Outcome::Unknown || !Found.Atoms.empty())
    return Truth::Unknown;
  const bool Holds = Found.Result == SourceEvaluator::Outcome::Holds;
  if (!Holds || !Positive)
    return truthOf(Holds == Positive);
  if (Found.Equations.empty())
    return Truth::Yes;
  MayBacktrack = true;
  return bindLocals(Found.Equations) == Truth::Yes ? Truth::Yes : Truth::Unknown;
}

Truth Evaluation::test(const Term &Condition, bool Positive) {
  Logic.budget().spend(2);
  if (Condition.is(Op::And) || Condition.is(Op::Or))
    return junction(Condition, Positive);
  if (Condition.is(Op::Not))
    return test(Condition.arg(0), !Positive);
  if (Condition.is(Op::Same) || Condition.is(Op::Apart))
    return identity(Condition, Positive);
  if (Condition.is(Op::Test) || Condition.is(Op::Foreign))
    return foreign(Condition, Positive);

  const bool IsTypeTest = Condition.is(OpClass::TypeTest);
  const Value Found = value(IsTypeTest ? Condition.arg(0) : Condition);
  if (Found.How != Status::Known)
    return truthOf(Found.How);
  const Term Holds =
      IsTypeTest ? Logic.simplifier().instantiate(Condition.withArgs({Found.Data})) : Found.Data;
  if (Holds.isTrue() || Holds.isFalse())
    return truthOf(Holds.isTrue() == Positive);
  return (IsTypeTest ? Positive : Holds.isVariable()) ? Truth::Waits : Truth::Unknown;
}

} // namespace chrconf
