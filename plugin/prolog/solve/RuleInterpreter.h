// Runs a query with the file's rules: guards, declarations, waking, and the store as goals see it.
#pragma once

#include "prolog/solve/CompiledRules.h"
#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

class RuleInterpreter final : public Interpreter {
public:
  RuleInterpreter(const WrittenProgram &Written, const Procedures &Own, const CompiledRules &Rules,
                  GlobalState Loaded, const RunRequest &Request, const Program *Lowered = nullptr)
      : Interpreter(Written, Own, Rules.Table, Request), Rules(Rules), Lowered(Lowered),
        State(std::move(Loaded)) {}

  /// What the run has left.
  GlobalState takeGlobals() { return std::move(State); }

private:
  /// The variables that a guard must not bind.
  struct Lock {
    Terms Values;
    Term Engaged;    ///< If it is not null, the lock holds only while this is bound.
    VarId Older = 0; ///< The number of variables when the guard began.
    const Lock *Outer = nullptr;
  };

  /// That one step has bound a locked variable.
  struct Breach {
    bool HasHappened = false;
    std::optional<size_t> Woken; ///< How much it had woken before its next binding.
  };

  bool call(const machine::Frame &Next) override;
  bool test(RuleId Rule, Terms &Values) override;
  bool resume(machine::AtomId Id) override;
  void orderWaking(std::vector<machine::Wakeup> &Woken) override;
  Term describeWaiting(const Term &Goal) override;
  bool mayBind(const Term &Variable, const Term &Value) override;
  uint64_t outsideAccesses() const override { return Accesses; }
  const Program *lowered() const override { return Lowered; }

  GlobalState &globals(bool Changes) override;
  Terms visibleAtoms(machine::ConstraintId Constraint) override;
  void suspend(const Term &Goal, const Term &Watched) override { M.suspend(Goal, Watched); }
  int compareVariables(const Term &A, const Term &B) override;
  bool skipsClock() const override { return OnlyCollects; }
  bool runsRules() const override { return true; }
  bool tell(const Term &Atom, machine::ConstraintId Constraint) override;
  const Clauses *dynamicClauses(const Symbol &Called) override { return clausesOf(Called); }
  void noteCopy(const Term &Original, const Term &Copy) override;

  bool isLocked(const Term &Variable);
  /// Whether an option of SICStus keeps \p Atom from being added.
  bool isAlreadyThere(const Term &Atom, machine::ConstraintId Constraint);
  void checkDeclaration(const Term &Atom, size_t Place, const DeclaredArgument &Declared);
  /// Returns whether the check is complete, since the argument is ground.
  bool checkType(const Term &Atom, const Term &Argument, const Term &TypeName);

  const CompiledRules &Rules;
  const Program *Lowered;
  GlobalState State;
  bool OnlyCollects = M.request().OnlyCollects;
  const Lock *Locks = nullptr;
  Breach *Breached = nullptr;
  bool GuardHasCut = false;
  /// The newest atom until it is woken, and the number of firings before it.
  struct {
    machine::AtomId Id = UINT32_MAX;
    size_t Firings = 0;
  } Newest;
  bool HasCopies = false;
  uint64_t Accesses = 0;
};

} // namespace chrconf::prolog
