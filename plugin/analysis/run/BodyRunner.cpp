#include "analysis/run/BodyRunner.h"

#include "theory/Conditions.h"

#include <utility>

namespace chrconf {

using Status = Evaluation::Status;
using Truth = Evaluation::Truth;

size_t Backtracker::choose(size_t Count) {
  if (Passed == Made.size())
    Made.push_back({0, Count});
  return Made[Passed++].Taken;
}

bool Backtracker::retry() {
  while (!Made.empty() && ++Made.back().Taken == Made.back().Count)
    Made.pop_back();
  Passed = 0;
  return !Made.empty();
}

/// Whether \p Goal shares a variable with an earlier atom or waiting goal. Prolog runs a body from
/// left to right, so those may have bound the variable by now.
bool BodyRunner::dependsOnEarlierGoals(const Term &Goal) {
  const Bindings &Bound = Values.Builtins->bindings();
  for (const Term &V : variablesOf({substitute(Goal, Bound)}))
    for (const Terms *Part : {&Added, &Waiting})
      for (const Term &Earlier : *Part)
        if (occurs(V.id(), substitute(Earlier, Bound)))
          return true;
  return false;
}

/// Suspends \p Goal or fails, according to \p Why it has no value. Returns false if what a real run
/// would do is not known.
bool BodyRunner::suspendOrFail(Status Why, const Term &Goal) {
  if (Why == Status::Waits) {
    if (RaisesErrors && !Resuming && !dependsOnEarlierGoals(Goal))
      return false;
    Waiting.push_back(Goal);
  } else {
    Failed = true;
  }
  return Why != Status::Unknown;
}

bool BodyRunner::add(const Term &Atom) {
  Terms Args;
  for (const Term &Arg : Atom.args()) {
    const Evaluation::Value Found = Values.value(Arg);
    if (Found.How == Status::Known) {
      Args.push_back(Found.Data);
      continue;
    }
    Args.push_back(Values.freshVariable(Term::variable(0, {}, Arg.type())));
    if (!suspendOrFail(Found.How, same(Args.back(), Arg)))
      return false;
  }
  Added.push_back(Atom.withArgs(std::move(Args)));
  return true;
}

bool BodyRunner::equate(const Term &Goal) {
  const Evaluation::Value Left = Values.value(Goal.arg(0));
  const Evaluation::Value Right = Values.value(Goal.arg(1));
  if (Left.How != Status::Known || Right.How != Status::Known)
    return suspendOrFail(Left.How != Status::Known ? Left.How : Right.How, Goal);
  Values.Builtins->unify(Left.Data, Right.Data);
  return Values.Builtins->constraints().empty();
}

bool BodyRunner::require(const Term &Goal) {
  // A disjunction with an unsolved equation is unknown: testing it could bind locals, where the
  // engine would wait.
  const bool Chooses = Goal.is(Op::Or) && anySubterm(Goal, [this](const Term &T) {
                         return T.is(Op::Same) && Values.Builtins->resolve(T).hasVariables();
                       });
  switch (Chooses ? Truth::Unknown : Values.test(Goal)) {
  case Truth::Yes:
    return true;
  case Truth::Waits:
    return suspendOrFail(Status::Waits, Goal);
  case Truth::Unknown:
    return false;
  default:
    return suspendOrFail(Status::Undefined, Goal);
  }
}

bool BodyRunner::branch(const Term &Goal) {
  const Term &Condition = Goal.arg(0);
  if (dependsOnEarlierGoals(Condition))
    return false;
  const BuiltinStore Before = *Values.Builtins;
  const Truth Holds = Values.test(Condition);
  if (Holds == Truth::Yes)
    return run(Goal.arg(1));
  Values.Builtins.emplace(Before);
  if (Holds == Truth::Undefined)
    return suspendOrFail(Status::Undefined, Goal);
  return Holds == Truth::No && Values.test(Condition, false) == Truth::Yes && run(Goal.arg(2));
}

bool BodyRunner::callProlog(const Term &Goal) {
  // A relation need not wait where all its solutions are followed: a later binding selects among
  // them.
  if ((Choices == nullptr || !Goal.is(Op::Test)) && dependsOnEarlierGoals(Goal)) {
    Waiting.push_back(Goal);
    return Goal.is(Op::Test) || Resuming;
  }
  // A cut would discard the solutions of earlier goals.
  static const Term Cut = Term::compound("!");
  if (Choices != nullptr && anySubterm(Goal, [](const Term &T) { return T == Cut; }))
    return false;
  const SourceEvaluator::Solution All = Values.solve(Goal, false);
  const SourceEvaluator::Solution &Found = Choices == nullptr || All.Several.empty()
                                               ? All
                                               : All.Several[Choices->choose(All.Several.size())];
  Failed |= Found.Result == SourceEvaluator::Outcome::Fails;
  for (const Term &Equation : Found.Equations)
    Values.Builtins->unify(Equation.arg(0), Equation.arg(1));
  Added.insert(Added.end(), Found.Atoms.begin(), Found.Atoms.end());
  return Found.Result != SourceEvaluator::Outcome::Unknown &&
         Values.Builtins->constraints().empty();
}

bool BodyRunner::run(const Term &Goal) {
  if (failed())
    return true;
  if (Goal.isCompound())
    return add(Goal);
  if (Goal.is(Op::And))
    return std::all_of(Goal.args().begin(), Goal.args().end(),
                       [this](const Term &Part) { return run(Part); });
  if (Goal.is(Op::Same))
    return equate(Goal);
  if (Goal.is(Op::If))
    return branch(Goal);
  if (Goal.is(Op::Foreign) || Goal.is(Op::Test)) {
    if (!Resuming || !Values.Builtins->resolve(Goal.arg(0)).hasVariables())
      return callProlog(Goal);
    Waiting.push_back(Goal);
    return true;
  }
  if (!Goal.is(Op::Effect))
    return require(Goal);
  const Status How = Values.value(Term::compound({}, Goal.args())).How;
  return How == Status::Known || suspendOrFail(How, Goal);
}

bool BodyRunner::run(const Terms &Goals) {
  Values.OperandsMayWait = true;
  Terms Pending = std::exchange(Waiting, {});
  const auto Run = [this](const Term &Goal) { return run(Goal); };
  if (!std::all_of(Goals.begin(), Goals.end(), Run))
    return false;
  // The waiting goals are tried again until a pass wakes none of them.
  Resuming = true;
  Waiting.insert(Waiting.begin(), Pending.begin(), Pending.end());
  for (Pending.clear(); Waiting.size() != Pending.size() && !failed();) {
    Pending = std::exchange(Waiting, {});
    if (!std::all_of(Pending.begin(), Pending.end(), Run))
      return false;
  }
  return true;
}

} // namespace chrconf
