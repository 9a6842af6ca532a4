// A small Prolog interpreter that gives up, rather than guess, on whatever it cannot run exactly.
#pragma once

#include "prolog/read/ConsultedFile.h"

#include <functional>

namespace chrconf::prolog {

class GoalInterpreter {
public:
  /// The variables from 0 up to \p Inputs are the caller's. If they may be \p Constrained, as by
  /// `dif`, then binding one may fail for a reason that the interpreter cannot see.
  GoalInterpreter(const Database &Code, VarId Inputs, bool Constrained)
      : Code(Code), Inputs(Inputs), Constrained(Constrained), Bindings(Inputs) {}

  /// Prepares to run a guard, whose rule's heads hold the variables of \p Heads. If they are
  /// \p Locked, then binding one fails. Otherwise it would wake constraints, so the interpreter
  /// gives up.
  void setGuardHeads(const Terms &Heads, bool Locked);

  /// Calls \p OnSolution at each solution of \p Goal, until that returns false.
  void run(const Term &Goal, const std::function<bool()> &OnSolution);

  size_t spent() const { return Spent; }
  /// Whether it met an error, an unknown predicate, a cyclic term or the end of its budget.
  /// Nothing that it has answered then counts.
  bool isStuck() const { return Stuck; }
  /// \p T under the current bindings.
  Term resolve(const Term &T, size_t Depth = 0);
  /// The CHR constraints called on the way to the current solution.
  Terms posted() const;

private:
  using FrameId = uint32_t;

  /// A goal still to run, and what follows it.
  struct Frame {
    enum class Kind : uint8_t { Goal, LibraryGoal, Cut, SoftCut, Done };
    Kind Form = Kind::Done;
    Term Goal;
    FrameId Next = 0;
    size_t Barrier = 0; ///< The number of choices that a cut here leaves.
  };

  struct ChoicePoint {
    FrameId Resume = 0;
    size_t TrailSize = 0;
    size_t FallibleCount = 0;
    /// If set, `Resume` is a call that has these clauses left, from `Index` on.
    const std::vector<PredicateClause> *Clauses = nullptr;
    size_t Index = 0;
    bool InLibrary = false;
    bool Dropped = false;
  };

  /// A step that succeeds here but may fail in a real run: posting a constraint, or binding a
  /// constrained variable. A real run could then backtrack, so the interpreter gives up if a choice
  /// that was open at this step is cut.
  struct FallibleStep {
    Term Atom; ///< Null for the binding of a constrained variable.
    size_t OpenChoices = 0;
  };

  // Control, in GoalInterpreter.cpp. A function that returns false has failed or is stuck.
  bool giveUp();
  bool spend(size_t Work = 1);
  FrameId push(Frame::Kind Form, Term Goal, FrameId Next, size_t Barrier);
  void pushChoicePoint(FrameId Resume);
  bool cut(size_t Barrier);
  bool backtrack(size_t Floor);
  bool step();
  bool branch(const Frame &F, const Term &Condition, const Term &Else);
  bool metaCall(const Frame &F, const Term &Goal);
  bool tryClauses(FrameId Call, const std::vector<PredicateClause> &Clauses, size_t From,
                  bool InLibrary);
  bool findAll(const Term &Goal);

  // Terms and deterministic built-in predicates, in Builtins.cpp.
  Term fresh();
  Term walk(Term T);
  Term copy(const Term &T);
  bool bind(const Term &Variable, const Term &Value);
  bool isHeadVariable(VarId Id) const { return Id < HeadVariables.size() && HeadVariables[Id]; }
  /// Unifies without regard to the variables of the heads.
  bool unifyFreely(const Term &A, const Term &B);
  bool unify(const Term &A, const Term &B);
  bool isUnifiable(const Term &A, const Term &B);
  bool unifyList(const Term &T, const Terms &Items);
  std::optional<Terms> listItems(const Term &T);
  int order(const Term &A, const Term &B);
  /// Each gives none if \p Goal is not one of its predicates.
  std::optional<bool> testType(const Term &Goal);
  std::optional<bool> compareTerms(const Term &Goal);
  std::optional<bool> calculate(const Term &Goal);
  std::optional<bool> inspect(const Term &Goal);
  bool functor(const Term &Goal);
  bool argument(const Term &Goal);
  bool univ(const Term &Goal);
  bool sort(const Term &Goal);
  bool atomCodes(const Term &Goal);
  bool concatenate(const Term &Goal);

  const Database &Code;
  VarId Inputs;
  bool Constrained;
  std::vector<bool> HeadVariables;
  bool BindingFails = false;
  Terms Bindings;
  std::vector<VarId> Trail;
  std::vector<Frame> Frames;
  std::vector<ChoicePoint> Choices;
  std::vector<FallibleStep> FallibleSteps;
  FrameId Current = 0;
  size_t Spent = 0;
  size_t NestedRuns = 0;
  bool Stuck = false;
};

/// \p T with its variables numbered from \p First in order of occurrence, but for those below
/// \p Fixed.
Term renumber(const Term &T, VarId Fixed, VarId First);

} // namespace chrconf::prolog
