#include "verify/conflict/Bodies.h"

#include "theory/Conditions.h"

#include <utility>

namespace chrconf::verify {

namespace {

struct BodyRun {
  Firing &Variables;
  BodyResult Out = {};
  bool Retrying = false;

  Term current(const Term &T) const { return substitute(T, Variables.Bound->bindings()); }

  /// Whether \p Goal shares a variable with an earlier atom or waiting goal. In Prolog those have
  /// already run, and may have bound the variable.
  bool sharesWithEarlierGoals(const Term &Goal) const {
    return some(variablesOf({current(Goal)}), [this](const Term &V) {
      return some(joined(Out.Added, Out.Waiting),
                  [&](const Term &Earlier) { return occurs(V.id(), current(Earlier)); });
    });
  }

  void settle(const Term &Goal, Truth Outcome) {
    if (Outcome == Truth::Waits) {
      requireCertain(!Variables.raisesErrors() || Retrying || sharesWithEarlierGoals(Goal));
      Out.Waiting.push_back(Goal);
    } else {
      Out.Failed |= Outcome != Truth::Holds;
    }
  }

  /// The values of \p Operands. None if they have no value, and \p Goal then waits or has failed.
  std::optional<Terms> evaluate(const Terms &Operands, const Term &Goal) {
    const Firing::Value All = Variables.evaluate(Term::compound({}, Operands));
    if (const Term *Known = std::get_if<Term>(&All))
      return Known->args();
    settle(Goal, std::get<Truth>(All));
    return std::nullopt;
  }

  void unify(const Terms &Sides) {
    Variables.Bound->unify(Sides[0], Sides[1]);
    requireCertain(Variables.Bound->constraints().empty());
    Out.Failed |= Variables.Bound->failed();
  }

  /// Adds \p Atom to the result, with a new variable for each argument that has no value yet.
  void add(const Term &Atom) {
    Terms Args;
    for (const Term &Arg : Atom.args()) {
      const Firing::Value Found = Variables.evaluate(Arg);
      const Term *Known = std::get_if<Term>(&Found);
      Args.push_back(Known != nullptr ? *Known : Variables.newVariable(Arg.type()));
      if (Known == nullptr)
        settle(same(Args.back(), Arg), std::get<Truth>(Found));
    }
    Out.Added.push_back(Atom.withArgs(std::move(Args)));
  }

  void branch(const Term &Goal) {
    const Term &Condition = Goal.arg(0);
    requireCertain(!sharesWithEarlierGoals(Condition));
    const BuiltinStore Before = *Variables.Bound;
    const Truth Found = Variables.test(Condition);
    if (Found == Truth::Holds)
      return run(Goal.arg(1));
    Variables.Bound.emplace(Before);
    if (Found == Truth::Aborted)
      return settle(Goal, Found);
    requireCertain(Found == Truth::Fails && Variables.test(Condition, false) == Truth::Holds);
    run(Goal.arg(2));
  }

  void callProlog(const Term &Goal) {
    // Where all solutions are followed, a relation need not wait, and a cut would discard some.
    const bool FollowsAll = Variables.Path != nullptr;
    requireCertain(!FollowsAll ||
                   !anySubterm(Goal, [](const Term &T) { return T == Term::compound("!"); }));
    if ((!FollowsAll || !Goal.is(Op::Test)) &&
        (Retrying ? current(Goal).hasVariables() : sharesWithEarlierGoals(Goal))) {
      requireCertain(Retrying || Goal.is(Op::Test));
      Out.Waiting.push_back(Goal);
      return;
    }
    const SourceEvaluator::Solution Answer = Variables.ask(Goal, false);
    Out.Failed |= Answer.Result == SourceEvaluator::Outcome::Fails;
    for (const Term &Equation : Answer.Equations)
      unify(Equation.args());
    Out.Added = joined(std::move(Out.Added), Answer.Atoms);
  }

  void test(const Term &Goal) {
    // Whether an equation within a disjunction binds is up to the engine.
    requireCertain(!Goal.is(Op::Or) || !anySubterm(Goal, [this](const Term &T) {
      return T.is(Op::Same) && Variables.Bound->resolve(T).hasVariables();
    }));
    settle(Goal, Variables.test(Goal));
  }

  void run(const Term &Goal) {
    if (Out.Failed)
      return;
    if (Goal.isCompound()) {
      add(Goal);
    } else if (Goal.is(Op::And)) {
      for (const Term &Part : Goal.args())
        run(Part);
    } else if (Goal.is(Op::Same) || Goal.is(Op::Effect)) {
      if (const std::optional<Terms> Values = evaluate(Goal.args(), Goal);
          Values && Goal.is(Op::Same))
        unify(*Values);
    } else if (Goal.is(Op::If)) {
      branch(Goal);
    } else if (Goal.is(Op::Test) || Goal.is(Op::Foreign)) {
      callProlog(Goal);
    } else {
      test(Goal);
    }
  }
};

} // namespace

BodyResult runBody(Firing &Variables, const Terms &Goals, const Terms &Waiting) {
  Variables.InBody = true;
  BodyRun Body{Variables};
  for (const Term &Goal : Goals)
    Body.run(Goal);
  Body.Retrying = true;
  Body.Out.Waiting = joined(Waiting, Body.Out.Waiting);
  for (size_t Before = 0; Body.Out.Waiting.size() != Before && !Body.Out.Failed;) {
    Before = Body.Out.Waiting.size();
    for (const Term &Goal : std::exchange(Body.Out.Waiting, {}))
      Body.run(Goal);
  }
  return std::move(Body.Out);
}

} // namespace chrconf::verify
