#include "analysis/run/engine/EngineRunner.h"

#include "analysis/run/engine/Expressions.h"
#include "theory/Conditions.h"

#include <utility>

namespace chrconf::engine {

namespace {

using machine::AtomId;

class EngineGoals final : public machine::Language {
public:
  EngineGoals(const EngineRules &Rules, const RunRequest &Request)
      : Rules(Rules), M(Rules.table(), Request, *this), Variables(M.bindings()), Logic(M) {}

  Run run() { return M.run(); }

  bool call(const machine::Frame &Next) override {
    const Term &Goal = Next.Goal;
    if (!std::exchange(HasStarted, true)) // The caller has made the query's variables beforehand.
      for (VarId Id = 0; Id < Variables.size(); ++Id)
        Logic.noteVariables(Variables.variable(Id));
    Logic.noteVariables(Goal);
    if (Goal.isCompound())
      return Next.Rule ? add(Goal) : addFromQuery(Goal);
    if (Goal.is(Op::Same)) {
      const Term Left = build(Goal.arg(0));
      const Term Right = Left ? build(Goal.arg(1)) : Term();
      return Right && Logic.unify(Left, Right);
    }
    if (Goal.is(Op::And)) {
      for (size_t I = Goal.arity(); I-- > 0;)
        M.push({.Goal = Goal.arg(I)});
      return true;
    }
    const Truth Outcome = attempt(Goal);
    if (Outcome == Truth::Waits)
      M.suspend(Goal, operandsOf(Goal));
    return Outcome == Truth::Yes || Outcome == Truth::Waits;
  }

  bool test(RuleId Id, Terms &Values) override {
    return Expressions(Rules, M, Logic, &Values).holds(Rules.table().rules()[Id].Guard);
  }

  bool resume(AtomId Id) override {
    const Term Goal = M.store()[Id].Value;
    const Truth Outcome = Goal.is(Op::Same) ? deliver(Goal) : attempt(Goal);
    if (Outcome == Truth::Yes)
      M.store().remove(Id);
    return Outcome == Truth::Yes || Outcome == Truth::Waits;
  }

  void orderPartners(const machine::Occurrence &At, size_t Level,
                     std::span<AtomId> Candidates) override {
    if (Rules.isIndexed(At, Level))
      Logic.sortAsIndexed(Candidates);
  }

  bool areEqual(const Term &A, const Term &B) override {
    if (A == B)
      return true;
    if (isUnresolvedConstant(A) || isUnresolvedConstant(B))
      M.stop(Run::Ending::Stuck, Term::operation(Op::Eq, A.domain(), {A, B}));
    return false;
  }

  const Program *lowered() const override { return &Rules.source(); }

private:
  /// A term with the variables of \p Goal, for the machine to watch.
  static Term operandsOf(const Term &Goal) { return Term::compound({}, variablesOf({Goal})); }

  machine::ConstraintId constraintOf(const Term &Atom) {
    const std::optional<machine::ConstraintId> Found = Rules.table().find(Atom);
    if (!Found)
      M.stop(Run::Ending::Stuck, Atom);
    return *Found;
  }

  bool add(const Term &Atom) {
    const Term Built = build(Atom);
    if (Built)
      M.tell(Built, constraintOf(Atom));
    return static_cast<bool>(Built);
  }

  /// A `logical<T>` parameter first makes its argument a `T`, and what that wakes runs at once.
  bool addFromQuery(const Term &Atom) {
    const std::vector<Parameter> &Declared =
        Rules.source().Constraints[constraintOf(Atom)].Parameters;
    const Term Built = build(Atom);
    for (size_t I = 0; Built && I < Declared.size(); ++I) {
      const Term &Given = Built.arg(I);
      const bool Fits = Logic.restrict(Given, Declared[I].Ty);
      if (Declared[I].Ground && (!Fits || Variables.firstVariableIn(Given) != nullptr))
        M.stop(Run::Ending::Error, Built);
      if (!Fits)
        return false;
      if (!Variables.woken().empty()) {
        M.push({.Goal = Built});
        return true;
      }
    }
    return Built && add(Built);
  }

  /// \p T without operations, or null if it has no value. A computation that has to wait gives a
  /// new variable, which it binds later.
  Term build(const Term &T) {
    if (!T.hasOperations() && !T.hasVariables())
      return T;
    if (T.isCompound()) {
      M.work().spend(machine::cost::NewTerm);
      Terms Args;
      Args.reserve(T.arity());
      for (const Term &Arg : T.args()) {
        Term Part = build(Arg);
        if (!Part)
          return {};
        Args.push_back(Variables.operand(std::move(Part)));
      }
      return T.withArgs(std::move(Args));
    }
    Expressions Values(Rules, M, Logic);
    Term Result = Values.value(T);
    if (!Result && Values.problem() == Truth::Waits) {
      Result = Logic.fresh(T.type());
      M.suspend(same(Result, T), operandsOf(T));
    }
    return Result;
  }

  /// Tries the computation on the right of \p Goal again, and binds the left to its result.
  Truth deliver(const Term &Goal) {
    Expressions Values(Rules, M, Logic);
    const Term Result = Values.value(Goal.arg(1));
    if (!Result)
      return Values.problem();
    return Logic.unify(Goal.arg(0), Result) ? Truth::Yes : Truth::No;
  }

  /// Runs a goal that is a condition, a branch or an effect.
  Truth attempt(const Term &Goal) {
    Expressions Values(Rules, M, Logic);
    if (Goal.is(Op::If)) {
      const Truth Holds = Values.test(Goal.arg(0));
      if (Holds != Truth::Yes && Holds != Truth::No)
        return Holds;
      M.push({.Goal = Goal.arg(Holds == Truth::Yes ? 1 : 2)});
      return Truth::Yes;
    }
    if (!Goal.is(Op::Effect))
      return Values.test(Goal);
    Terms Args;
    for (const Term &Arg : Goal.args()) {
      const Term Given = Values.value(Arg);
      if (!Given)
        return Values.problem();
      Args.push_back(Variables.resolve(Given));
      if (Args.back().hasVariables() && Rules.needsGround(Goal, Args.size() - 1))
        return Truth::Waits;
    }
    M.emit(Goal.withArgs(std::move(Args)));
    return Truth::Yes;
  }

  const EngineRules &Rules;
  machine::Machine M;
  machine::Bindings &Variables;
  Unifier Logic;
  bool HasStarted = false;
};

} // namespace

Run EngineRunner::run(const RunRequest &Request) const { return EngineGoals(Rules, Request).run(); }

} // namespace chrconf::engine
