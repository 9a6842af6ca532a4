#include "verify/conflict/Bodies.h"

#include "theory/Conditions.h"

#include <utility>

namespace chrconf::verify {

namespace {

struct BodyRun {
  Scope &Variables;
  Effects Out = {};
  bool Retrying = false;

  Term current(const Term &T) const { return substitute(T, Variables.Bound->bindings()); }

  /// In Prolog, the goals before \p Goal have run to their end by now, and may have bound these.
  bool sharesWithEarlierGoals(const Term &Goal) const {
    return some(variablesOf({current(Goal)}), [this](const Term &V) {
      return some(joined(Out.Added, Out.Waiting),
                  [&](const Term &Earlier) { return occurs(V.id(), current(Earlier)); });
    });
  }

  void settle(const Term &Goal, Truth Outcome) {
    if (Outcome == Truth::Waits) {
      beCertain(!Variables.raisesErrors() || Retrying || sharesWithEarlierGoals(Goal));
      Out.Waiting.push_back(Goal);
    } else {
      Out.Failed |= Outcome != Truth::Holds;
    }
  }

  /// The values of \p Operands. Without them, \p Goal has been made to wait or to fail.
  std::optional<Terms> evaluate(const Terms &Operands, const Term &Goal) {
    const Scope::Value All = Variables.evaluate(Term::compound({}, Operands));
    if (const Term *Known = std::get_if<Term>(&All))
      return Known->args();
    settle(Goal, std::get<Truth>(All));
    return std::nullopt;
  }

  void unify(const Terms &Sides) {
    Variables.Bound->unify(Sides[0], Sides[1]);
    beCertain(Variables.Bound->constraints().empty());
    Out.Failed |= Variables.Bound->failed();
  }

  /// A new variable stands for an argument that has no value yet.
  void add(const Term &Atom) {
    Terms Args;
    for (const Term &Arg : Atom.args()) {
      const Scope::Value Found = Variables.evaluate(Arg);
      const Term *Known = std::get_if<Term>(&Found);
      Args.push_back(Known != nullptr ? *Known : Variables.newVariable(Arg.type()));
      if (Known == nullptr)
        settle(same(Args.back(), Arg), std::get<Truth>(Found));
    }
    Out.Added.push_back(Atom.withArgs(std::move(Args)));
  }

  void branch(const Term &Goal) {
    const Term &Condition = Goal.arg(0);
    beCertain(!sharesWithEarlierGoals(Condition));
    const Store Before = *Variables.Bound;
    const Truth Found = Variables.test(Condition);
    if (Found == Truth::Holds)
      return run(Goal.arg(1));
    Variables.Bound.emplace(Before);
    if (Found == Truth::Aborted)
      return settle(Goal, Found);
    beCertain(Found == Truth::Fails && Variables.test(Condition, false) == Truth::Holds);
    run(Goal.arg(2));
  }

  void callProlog(const Term &Goal) {
    if (Retrying ? current(Goal).hasVariables() : sharesWithEarlierGoals(Goal)) {
      beCertain(Retrying || Goal.is(Op::Test));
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
    beCertain(!Goal.is(Op::Or) || !anySubterm(Goal, [this](const Term &T) {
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

Effects runBody(Scope &Variables, const Terms &Goals, const Terms &Waiting) {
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
