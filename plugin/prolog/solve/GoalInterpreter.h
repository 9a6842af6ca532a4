// Runs one goal apart from the rules. The constraints that it calls are only collected, so it gives
// up wherever what their rules would do could matter.
#pragma once

#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

class GoalInterpreter final : public Interpreter {
public:
  /// What is known of the variables of the goal.
  struct Setting {
    /// Those below this id may be constrained, as by `dif`, so that binding one may fail for a
    /// reason that cannot be seen here.
    VarId Constrained = 0;
    Terms Heads; ///< For a guard, the terms that hold the variables of its rule's heads.
    /// If so, binding one of those fails. Otherwise it would wake constraints.
    bool AreHeadsLocked = true;
    /// Whether `otherLibrary` is there too. Those of its predicates that use any state give up.
    bool HasWholeLibrary = false;
  };

  /// \p Table has no rules.
  GoalInterpreter(const WrittenProgram &Written, const Procedures &Own,
                  const machine::RuleTable &Table, const RunRequest &Request, Setting Known)
      : Interpreter(Written, Own, Table, Request), Known(std::move(Known)) {}

private:
  bool call(const machine::Frame &Next) override;
  bool test(RuleId /*Rule*/, Terms & /*Values*/) override { giveUp(); }
  bool resume(machine::AtomId /*Goal*/) override { giveUp(); }
  /// An error may be due to a binding that the rules would have made.
  bool recover(const machine::Stop & /*Error*/) override { return false; }
  bool mayBind(const Term &Variable, const Term &Value) override;

  GlobalState &globals(bool /*Changes*/) override { giveUp(); }
  Terms visibleAtoms(machine::ConstraintId /*Constraint*/) override { giveUp(); }
  void suspend(const Term & /*Goal*/, const Term & /*Watched*/) override { giveUp(); }
  int compareVariables(const Term & /*A*/, const Term & /*B*/) override { giveUp(); }
  bool runsRules() const override { return false; }
  bool hasWholeLibrary() const override { return Known.HasWholeLibrary; }
  bool tell(const Term &Atom, machine::ConstraintId Constraint) override;
  const Clauses *dynamicClauses(const Symbol &Called) override;
  void noteCommit(uint32_t Height) override;
  void noteCopy(const Term &Original, const Term &Copy) override;

  bool isInHeads(const Term &Variable);
  /// Notes a step that succeeds here but may fail in a real run: calling a constraint, or binding a
  /// constrained variable. A real run could then backtrack, so no choice point that is open now may
  /// be cut.
  void noteFallibleStep();

  Setting Known;
  bool HasBoundHeads = false;
  Term OpenAtFallibleStep; ///< A variable that holds the number of those choice points.
};

} // namespace chrconf::prolog
