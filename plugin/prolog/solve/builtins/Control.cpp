// Conjunction, disjunction, conditions, calls and errors.

#include "prolog/solve/Grammar.h"
#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

static const Term &failingGoal() {
  static const Term Fail = make("fail");
  return Fail;
}

static bool disjunction(Interpreter &P, Arguments A) {
  const Term &Left = P.walk(A[0]);
  if (isAnyOf(Left, {"->", "*->"}, 2))
    return P.thenIf(Left.arg(0), Left.arg(1), A[1], is(Left, "*->", 2));
  return P.thenEither(Left, A[1]);
}

static bool metaCall(Interpreter &P, Arguments A) {
  if (A.size() == 1)
    return P.thenCall(A[0]);
  const Term *Callee = &P.walk(A[0]);
  const Term *Module = nullptr;
  for (; is(*Callee, ":", 2); Callee = &P.walk(Callee->arg(1))) {
    P.spend(1);
    Module = &Callee->arg(0);
  }
  if (!Callee->isCompound())
    P.raiseExpected("callable", *Callee);
  Terms All = Callee->args();
  All.insert(All.end(), A.begin() + 1, A.end());
  const Term Goal = P.build(Callee->name(), std::move(All));
  return P.thenCall(Module != nullptr ? P.build(":", {*Module, Goal}) : Goal);
}

static bool callGrammar(Interpreter &P, Arguments A) {
  const Term Body = P.resolve(A[0]);
  if (Body.isVariable())
    P.raiseExpected("callable", Body);
  P.spend(machine::cost::NewTerm * (Body.size() + Body.name().str().size()));
  const Term From = P.bindings().operand(A[1]);
  const Term To = P.bindings().operand(A[2]);
  return P.thenCall(grammarGoal(Body, From, To, [&P] { return P.bindings().fresh(); }));
}

void addControl(Procedures &Table) {
  Table.addTest("true", 0, [](Interpreter &, Arguments) { return true; });
  for (const char *Fails : {"fail", "false"})
    Table.addTest(Fails, 0, [](Interpreter &, Arguments) { return false; });
  for (const char *Cuts : {"!", "$guard_cut"})
    Table.add(Cuts, 0, [](Interpreter &P, Arguments) { return P.cut(); });
  Table.add(",", 2, [](Interpreter &P, Arguments A) { return P.then(A[1]) && P.then(A[0]); });
  Table.add(";", 2, disjunction);
  Table.add("|", 2, disjunction);
  Table.add("->", 2,
            [](Interpreter &P, Arguments A) { return P.thenIf(A[0], A[1], failingGoal()); });
  Table.add("*->", 2,
            [](Interpreter &P, Arguments A) { return P.thenIf(A[0], A[1], failingGoal(), true); });
  Table.add("\\+", 1,
            [](Interpreter &P, Arguments A) { return P.thenIf(A[0], failingGoal(), {}); });
  constexpr size_t MaxCallArity = 11;
  for (size_t Arity = 1; Arity <= MaxCallArity; ++Arity)
    Table.add("call", Arity, metaCall);
  Table.add("$phrase", 3, callGrammar);
  Table.add("findall", 3,
            [](Interpreter &P, Arguments A) { return P.thenFindAll(A[0], A[1], A[2]); });

  Table.add("catch", 3, [](Interpreter &P, Arguments A) { return P.thenCatch(A[0], A[1], A[2]); });
  Table.add("throw", 1, [](Interpreter &P, Arguments A) -> bool {
    if (P.walk(A[0]).isVariable())
      P.raiseExpected("nonvar", A[0]);
    P.throwBall(A[0]);
  });
  Table.add("$error", 0, [](Interpreter &P, Arguments) -> bool { P.raise(); });
  Table.add("$expected", 2,
            [](Interpreter &P, Arguments A) -> bool { P.raiseExpected(A[0].name(), A[1]); });
  Table.add("$unknown", 0, [](Interpreter &P, Arguments) -> bool { P.giveUp(); });
  Table.add("$inexact", 1, [](Interpreter &P, Arguments A) -> bool { P.giveUp(A[0]); });
  Table.add("$clock", 0, [](Interpreter &P, Arguments) {
    if (!P.skipsClock())
      P.giveUp();
    return true;
  });
}

} // namespace chrconf::prolog
