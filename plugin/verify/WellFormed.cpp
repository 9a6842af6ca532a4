#include "verify/WellFormed.h"

namespace chrconf::verify {

/// `Bindings` are indexed by a variable's id.
static constexpr VarId MaxVariable = 1U << 18U;

static void checkCall(const Term &Call, const Program &Source) {
  const Function *Callee = Source.findFunction(Call.name());
  if (Callee == nullptr || !Callee->Body)
    return;
  require(Call.type().overlaps(Callee->Body.type()), "a call has not its function's type");
  require(!anySubterm(Callee->Body,
                      [&](const Term &T) { return T.isVariable() && T.id() >= Call.arity(); }),
          "a call has too few arguments");
}

void checkExpression(const Term &T, const Program &Source) {
  require(!T.isVariable() || T.id() < MaxVariable, "a variable's number is too large");
  require(!T.is(Op::If) && !T.is(Op::Effect), "a goal stands where a value belongs");
  require(!T.isOperation() || T.op() >= Op::Ite || T.domain().isScalar(),
          "arithmetic is not in a scalar type");
  if (T.is(Op::Call))
    checkCall(T, Source);
  if (T.is(Op::Ite))
    require(T.type().overlaps(T.arg(1).type()) && T.type().overlaps(T.arg(2).type()),
            "the branches of a choice have not its type");
  for (size_t I = 0; I < T.arity(); ++I) {
    if (T.is(Op::And) || T.is(Op::Or) || T.is(Op::Not) || (T.is(Op::Ite) && I == 0))
      checkCondition(T.arg(I), Source);
    else
      checkExpression(T.arg(I), Source);
  }
}

void checkCondition(const Term &T, const Program &Source) {
  require(T.type().is(TypeKind::Bool), "a condition has no truth value");
  checkExpression(T, Source);
}

static void checkGoal(const Term &Goal, const Program &Source) {
  if (!Goal.isCompound() && !Goal.is(Op::Effect) && !Goal.is(Op::And) && !Goal.is(Op::If))
    return checkCondition(Goal, Source);
  require(!Goal.isCompound() || Source.findConstraint(Goal) != nullptr,
          "an atom is of no declared constraint");
  for (size_t I = 0; I < Goal.arity(); ++I) {
    if (Goal.isCompound() || Goal.is(Op::Effect))
      checkExpression(Goal.arg(I), Source);
    else if (Goal.is(Op::If) && I == 0)
      checkCondition(Goal.arg(I), Source);
    else
      checkGoal(Goal.arg(I), Source);
  }
}

/// A proof may split on a ground variable, so a declaration must make it one.
static void checkHeads(const Terms &Heads, const Program &Source) {
  Terms Values;
  for (const Term &Head : Heads) {
    const Constraint *Declared = Source.findConstraint(Head);
    require(Declared != nullptr, "a head is of no declared constraint");
    for (size_t I = 0; I < Head.arity(); ++I)
      if (Declared->Parameters[I].Ground)
        collectVariables(Head.arg(I), Values);
  }
  for (const Term &V : variablesOf(Heads))
    require(!V.isGround() || contains(Values, V), "a ground variable is in no value parameter");
}

void checkWellFormed(const Program &Source) {
  for (const Function &F : Source.Functions) {
    within("function " + inQuotes(F.Callee.str()), [&] {
      require(unseal(Term::call(F.Callee, {}, {})).name() == F.Callee, "its name is reserved");
      if (F.Body)
        checkExpression(F.Body, Source);
    });
  }
  for (const Rule &R : Source.Rules) {
    within("rule " + inQuotes(R.Label), [&] {
      checkHeads(R.heads(), Source);
      checkCondition(R.Guard, Source);
      for (const Term &Goal : R.Body)
        checkGoal(Goal, Source);
    });
  }
  for (const Invariant &Never : Source.Invariants) {
    within("an invariant", [&] {
      checkHeads(Never.Atoms, Source);
      checkCondition(Never.Guard, Source);
    });
  }
}

} // namespace chrconf::verify
