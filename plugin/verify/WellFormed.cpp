#include "verify/WellFormed.h"

namespace chrconf::verify {

/// `Bindings` are indexed by a variable's id.
static constexpr VarId MaxVariable = 1U << 18U;

static void checkCall(const Term &Call, Session &Run) {
  const Function *Callee = Run.Source.findFunction(Call.name());
  Run.Work.spend(Run.Source.Functions.size() / 8);
  if (Callee == nullptr || !Callee->Body)
    return;
  Run.Work.spend(Callee->Body.size());
  require(Call.type().overlaps(Callee->Body.type()), "a call has not its function's type");
  forEachSubterm(Callee->Body, [&Call](const Term &T) {
    if (!T.isVariable())
      return;
    require(T.id() < Call.arity(), "a call has too few arguments");
    require(T.type().overlaps(Call.arg(T.id()).type()), "an argument has not its parameter's type");
  });
}

void checkExpression(const Term &T, Session &Run) {
  require(!T.isVariable() || T.id() < MaxVariable, "a variable's number is too large");
  require(!T.is(Op::If) && !T.is(Op::Effect), "a goal stands where a value belongs");
  require(!T.is(OpClass::Arithmetic) || T.domain().isScalar(),
          "arithmetic is not in a scalar type");
  if (T.is(Op::Call))
    checkCall(T, Run);
  if (T.is(Op::Ite))
    require(T.type().overlaps(T.arg(1).type()) && T.type().overlaps(T.arg(2).type()),
            "the branches of a choice have not its type");
  for (size_t I = 0; I < T.arity(); ++I) {
    if (T.is(Op::And) || T.is(Op::Or) || T.is(Op::Not) || (T.is(Op::Ite) && I == 0))
      checkCondition(T.arg(I), Run);
    else
      checkExpression(T.arg(I), Run);
  }
}

void checkCondition(const Term &T, Session &Run) {
  require(T.type().is(TypeKind::Bool), "a condition has no truth value");
  checkExpression(T, Run);
}

static void checkGoal(const Term &Goal, Session &Run) {
  if (!Goal.isCompound() && !Goal.is(Op::Effect) && !Goal.is(Op::And) && !Goal.is(Op::If))
    return checkCondition(Goal, Run);
  require(!Goal.isCompound() || Run.Source.findConstraint(Goal) != nullptr,
          "an atom is of no declared constraint");
  for (size_t I = 0; I < Goal.arity(); ++I) {
    if (Goal.isCompound() || Goal.is(Op::Effect))
      checkExpression(Goal.arg(I), Run);
    else if (Goal.is(Op::If) && I == 0)
      checkCondition(Goal.arg(I), Run);
    else
      checkGoal(Goal.arg(I), Run);
  }
}

/// Checks that a variable is marked ground only if its place in the heads makes it so. A proof may
/// split into cases on such a variable.
static void checkHeads(const Terms &Heads, Session &Run) {
  Terms Values;
  for (const Term &Head : Heads) {
    const Constraint *Declared = Run.Source.findConstraint(Head);
    require(Declared != nullptr, "a head is of no declared constraint");
    for (size_t I = 0; I < Head.arity(); ++I)
      if (Declared->Parameters[I].Ground)
        collectVariables(Head.arg(I), Values);
  }
  for (const Term &V : variablesOf(Heads))
    require(!V.isGround() || contains(Values, V), "a ground variable is in no value parameter");
}

void checkWellFormed(Session &Run) {
  for (const Function &F : Run.Source.Functions) {
    within("function " + inQuotes(F.Callee.str()), [&] {
      require(withoutUntranslatedMark(Term::call(F.Callee, {}, {})).name() == F.Callee,
              "its name is reserved");
      if (F.Body)
        checkExpression(F.Body, Run);
    });
  }
  for (const Rule &R : Run.Source.Rules) {
    within("rule " + inQuotes(R.Label), [&] {
      const uint64_t Variables = variableCount(R); // Listing them takes quadratic time.
      Run.Work.spend(Variables * Variables / 8 + Run.Source.Constraints.size() / 8);
      checkHeads(R.heads(), Run);
      checkCondition(R.Guard, Run);
      for (const Term &Goal : R.Body)
        checkGoal(Goal, Run);
    });
  }
  for (const Invariant &Forbidden : Run.Source.Declared.Invariants) {
    within("an invariant", [&] {
      checkHeads(Forbidden.Atoms, Run);
      checkCondition(Forbidden.Guard, Run);
    });
  }
}

} // namespace chrconf::verify
