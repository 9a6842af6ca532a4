// Prolog's goals on the machine, as SWI-Prolog 9 runs them. It gives up, rather than guess, on
// whatever it cannot run exactly.
//
// This class has control and errors. Two others derive from it: one runs the rules, and one runs a
// single goal apart from them.
#pragma once

#include "machine/Machine.h"
#include "prolog/solve/Procedures.h"

namespace chrconf::prolog {

/// What backtracking does not undo.
struct GlobalState {
  /// The dynamic predicates that have changed, or were made.
  std::map<Symbol, std::shared_ptr<const Clauses>> Predicates;
  std::map<Term, Term> Variables; ///< The global variables, whose values are ground.
  bool IsKnown = true;            ///< Whether it is known what loading the file has done to these.
};

class Interpreter : public machine::Language {
public:
  Run run() { return M.run(); }

  // The rest is for the built-in predicates.

  machine::Machine &machine() { return M; }
  machine::Bindings &bindings() { return M.bindings(); }
  const WrittenProgram &program() const { return Written; }
  void spend(uint64_t Work) { M.work().spend(Work); }
  const Term &walk(const Term &T) { return bindings().walk(T); }
  Term resolve(const Term &T) { return bindings().resolve(T); }
  bool unify(const Term &A, const Term &B) { return bindings().unify(A, B); }

  /// A new compound, a new list, and a new atom.
  Term build(Name Functor, Terms Args);
  Term list(const Terms &Items, Term Tail = {});
  Term atom(const std::string &Text);
  /// Appends the items that \p T starts with, and returns what follows them.
  const Term &skipList(const Term &T, Terms &Items);
  /// The items of \p T. It is an error if that is no list.
  Terms listOf(const Term &T);
  /// It is an error if \p T is no integer.
  Int integerOf(const Term &T);
  /// \p T with fresh variables. With \p Attributes, as SWI-Prolog copies those too.
  Term copy(const Term &T, bool Attributes);

  /// Ends the run as stuck at the present goal, or at \p Culprit.
  [[noreturn]] void giveUp(const Term &Culprit = {});
  [[noreturn]] void throwBall(const Term &Ball);
  /// Throws `error(Formal, _)`. \p Formal is null where only the fact of an error is known.
  [[noreturn]] void raise(Term Formal = {});
  /// Raises an instantiation error if \p Found is unbound, and otherwise a type error.
  [[noreturn]] void raiseExpected(Name Type, const Term &Found);

  // Each of these puts something at the front of the continuation, and returns true.

  /// A part of the present goal, in which a cut is that goal's.
  bool then(const Term &Part);
  /// A goal as `call` runs it.
  bool thenCall(const Term &Goal);
  bool thenLibrary(const Term &Goal);
  /// Unifies \p Wanted with each of \p Solutions in turn.
  bool thenOneOf(const Term &Wanted, const Terms &Solutions);
  bool thenEither(const Term &First, const Term &Second);
  /// \p Then and \p Else may be null for `true`. With \p IsSoft, it is `*->`.
  bool thenIf(const Term &Condition, const Term &Then, const Term &Else, bool IsSoft = false);
  bool thenCatch(const Term &Goal, const Term &Catcher, const Term &Recovery);
  bool thenFindAll(const Term &Template, const Term &Goal, const Term &Found);
  /// The goal `!`.
  bool cut();

  /// The state that backtracking does not undo. It gives up where that cannot be had.
  virtual GlobalState &globals(bool Changes) = 0;
  /// The present clauses of a predicate that the file defines or has asserted, or else null. They
  /// last to the end of the run.
  const Clauses *clausesOf(const Symbol &Predicate);
  void setClauses(const Symbol &Predicate, Clauses Changed);
  const Procedure *findOwn(const Symbol &Called) const { return Own.find(Called); }
  /// The variable that holds the value that `b_setval` has given \p Key.
  const Term &backtrackable(const Term &Key);
  /// The atoms of \p Constraint that a goal can see, newest first.
  virtual Terms visibleAtoms(machine::ConstraintId Constraint) = 0;
  /// Makes \p Goal wait for a variable of \p Watched.
  virtual void suspend(const Term &Goal, const Term &Watched) = 0;
  /// Compares two unbound variables in the standard order.
  virtual int compareVariables(const Term &A, const Term &B) = 0;
  /// Whether goals that only read a clock or end the process may be passed over.
  virtual bool skipsClock() const { return false; }
  void print(const std::string &Text);
  size_t column() const { return Column; }

protected:
  Interpreter(const WrittenProgram &Written, const Procedures &Own, const machine::RuleTable &Table,
              const RunRequest &Request)
      : M(Table, Request, *this), Written(Written), Own(Own) {}

  bool call(const machine::Frame &Next) override;
  bool recover(const machine::Stop &Error) override;
  void noteCycle() override { giveUp(); }

  /// Makes \p Goal, which is the file's, the present goal.
  void enter(const Term &Goal);

  /// Whether this is a whole run. If not, a goal that only prints is passed over.
  virtual bool runsRules() const = 0;
  /// If not, there is only the pure part.
  virtual bool hasWholeLibrary() const { return true; }
  /// Calls a constraint.
  virtual bool tell(const Term &Atom, machine::ConstraintId Constraint) = 0;
  /// The clauses that a call of the dynamic predicate \p Called tries.
  virtual const Clauses *dynamicClauses(const Symbol &Called) = 0;
  /// Told before the choice points from \p Height on are cut, or their solutions gathered.
  virtual void noteCommit(uint32_t /*Height*/) {}
  /// Told that `copy` has made \p Copy for \p Original, with its attributes.
  virtual void noteCopy(const Term &Original, const Term &Copy) = 0;

  machine::Machine M;
  const WrittenProgram &Written;

private:
  /// What a frame is. In the frames of the library, `Subject` is the frame of the file's goal that
  /// led there.
  enum class Task : uint8_t {
    Goal,
    LibraryGoal,
    Retry, ///< The goal's clauses from `Index` on, of the list `Cursor` in `Retried`.
    LibraryRetry,
    Cut,
    SoftCut,
    EndCatch, ///< Its goal holds the catcher and the recovery.
    Gather,   ///< Adds a copy of the goal to the bag `Index`, and fails.
    Gathered, ///< Unifies the goal with that bag.
  };

  void push(Task What, Term Goal, uint32_t CutsTo, uint32_t Index = 0);
  Term culprit();
  bool callGoal();
  bool isConstraint(const Symbol &Called) const;
  bool callQualified(const Term &Module, const Term &Goal);
  bool tryClauses(const Clauses &All, size_t From, bool InLibrary);
  bool mayMatch(const Term &Head);

  const Procedures &Own;
  const Procedures &Standard = Procedures::standard();

  // The present goal, and where it stands.
  Term Present;
  bool IsInLibrary = false;
  machine::FrameId Caller = 0;
  uint32_t Barrier = 0;

  Terms ClauseValues; ///< Saves each call an allocation.
  std::vector<const Clauses *> Retried;
  std::vector<std::shared_ptr<const Clauses>> Replaced; ///< A retry may still need them.
  std::vector<Terms> Bags;
  std::map<Term, Term> Backtrackable;
  size_t Column = 0;
};

/// \p T with its variables numbered from \p First in order of occurrence, but for those below
/// \p Fixed.
Term renumber(const Term &T, VarId Fixed, VarId First);

} // namespace chrconf::prolog
