// One run under the refined operational semantics (Duck, Stuckey, García de la Banda and Holzbaur,
// 2004), with backtracking.
//
// The paper's execution stack is a chain of frames, the *continuation*. Frames never change, so a
// choice point only has to name one. The machine recurses only to run a guard.
#pragma once

#include "machine/Bindings.h"
#include "machine/endless/LoopWatch.h"

namespace chrconf::machine {

using FrameId = uint32_t;

/// Something still to do, and what follows it.
struct Frame {
  enum class Kind : uint8_t {
    Goal,     ///< For `Language::call`.
    Activate, ///< The atom `Subject` tries its occurrences from `Index` on, resuming at `Cursor`.
    Wake,     ///< The atoms from `Index` up to `Cursor` in `Machine::lists()` are still to wake.
    Done,     ///< The end of the query, or of a guard.
  };
  static constexpr uint32_t NoCursor = UINT32_MAX;

  Term Goal;
  Kind Form = Kind::Goal;
  bool IsNew = false; ///< Whether this is the first `Activate` frame of its atom.
  /// In a `Goal` frame, these three are the language's. They are 0 for the goals of a query or of a
  /// body.
  uint8_t Tag = 0;
  uint32_t Subject = 0;
  uint32_t Index = 0;
  uint32_t Cursor = NoCursor;
  uint32_t Barrier = 0; ///< The number of choice points that a cut here leaves.

  // `Machine::push` sets these.
  FrameId Next = 0;
  std::optional<RuleId> Rule; ///< The rule whose guard or body led here.
  uint32_t QueryGoal = 0;
};

class Machine {
public:
  /// All three must outlive the machine, which does not call \p Goals before `run`.
  Machine(const RuleTable &Table, const RunRequest &Request, Language &Goals);

  /// Runs the request. It may be called once.
  Run run();

  // The rest is for the language.

  const RuleTable &table() const { return Table; }
  const RunRequest &request() const { return Request; }
  Meter &work() { return Work; }
  Bindings &bindings() { return Variables; }
  Store &store() { return Atoms; }
  /// What has been recorded so far.
  Run &result() { return Result; }

  /// Stores \p Atom, and makes it active before the rest of the continuation.
  AtomId tell(const Term &Atom, ConstraintId Constraint);
  /// Stores \p Goal, for `Language::resume` to try whenever a variable of \p Watched changes.
  AtomId suspend(const Term &Goal, const Term &Watched);
  /// The atoms of \p Constraint, oldest first, for a goal that looks at the store.
  const std::vector<AtomId> &search(ConstraintId Constraint) {
    Loops.noteSearch(Constraint);
    return Atoms.living(Constraint);
  }
  /// Records an effect, unless the machine is looking ahead.
  void emit(Term Effect);
  /// Ends the run. \p Culprit, which may be null, is resolved here. With a \p Ball,
  /// `Language::recover` is asked first.
  [[noreturn]] void stop(Run::Ending How, const Term &Culprit, Term Ball = {});

  /// The frame that is being run.
  FrameId running() const { return Running; }
  FrameId continuation() const { return Continuation; }
  const Frame &frame(FrameId Id) const { return Frames[Id]; }
  /// Puts \p Next at the front of the continuation.
  FrameId push(Frame Next);
  void jump(FrameId To) { Continuation = To; }

  uint32_t choicePoints() const { return static_cast<uint32_t>(ChoicePoints.size()); }
  /// Adds a choice point. A failure comes back to the present state, and goes on at \p Resume.
  void pushChoicePoint(FrameId Resume);
  /// Leaves \p Height choice points.
  void cut(uint32_t Height) { ChoicePoints.resize(std::min(Height, choicePoints())); }
  /// Makes failures pass over the choice point \p Index.
  void disable(uint32_t Index) { ChoicePoints[Index].IsDisabled = true; }
  /// Goes back to the choice point \p Index, and removes it and the later ones.
  void unwindTo(uint32_t Index);

  /// For `Language::test`: runs \p Goal up to its first solution, and keeps that one.
  bool holds(const Term &Goal);
  /// The active atom whose guard is being run, if any. It is no partner, and nothing wakes it.
  std::optional<AtomId> testing() const;
  /// Whether the guard is being run only to see which other partners there are. The language must
  /// then `stop` rather than do what backtracking would not undo. That ends only the guard.
  bool isLookingAhead() const { return LooksAhead; }

  /// The lists of atoms that frames refer to. At the `Cursor` of an `Activate` frame there are two
  /// indexes for each partner, which bound its candidates that are left.
  const std::vector<uint32_t> &lists() const { return Lists; }

private:
  friend class LoopWatch;
  friend class PartnerSearch;

  struct Mark {
    Bindings::Mark Variables;
    Store::Mark Atoms = 0;
    size_t Frames = 0;
    size_t Lists = 0;
    uint32_t ChoicePoints = 0;
  };
  struct ChoicePoint {
    Mark State;
    FrameId Resume = 0;
    bool IsDisabled = false;
  };
  /// Where the frames that are pushed now come from.
  struct Origin {
    std::optional<RuleId> Rule;
    uint32_t QueryGoal = 0;
  };
  /// A guard that is being run, and those around it.
  struct Trial {
    AtomId Active = 0;
    uint32_t Depth = 0;
    const Trial *Outer = nullptr;
  };

  // Control, in Machine.cpp.
  Mark mark() const;
  void undo(const Mark &To);
  void solveQuery();
  /// Runs until the continuation is \p Done, or all choice points above \p Floor have failed.
  bool solve(FrameId Done, uint32_t Floor);
  bool step();
  bool backtrack(uint32_t Floor);
  void recordAnswer(VarId QueryVariables);
  Terms resolvedStore();

  // Rules, in Activation.cpp.
  void reorderOccurrences();
  const std::vector<Occurrence> &occurrencesOf(ConstraintId Constraint) const;
  void activate(const Frame &Activation);
  void fire(const Occurrence &At, std::span<const AtomId> Tuple, Terms &Values);
  void scheduleWaking();
  bool wakeNext(const Frame &Waking);
  bool isUnderTest(AtomId Id) const;
  /// Whether it makes no difference which of \p Id and one of \p Earlier is taken. Both must have
  /// just \p Activations.
  bool repeats(AtomId Id, const std::vector<AtomId> &Earlier, uint32_t Activations);
  /// Takes one of \p Alternatives by the plan, and records the choice if there is one.
  uint32_t choose(Run::Choice Made, const std::vector<AtomId> &Alternatives);

  const RuleTable &Table;
  const RunRequest &Request;
  Language &Goals;
  Meter Work;
  Store Atoms;
  Bindings Variables;
  LoopWatch Loops;
  Run Result;

  std::vector<Frame> Frames;
  std::vector<ChoicePoint> ChoicePoints;
  std::vector<uint32_t> Lists;
  FrameId Running = 0;
  FrameId Continuation = 0;
  Origin From;
  const Trial *Testing = nullptr;
  bool LooksAhead = false;
  std::vector<std::vector<Occurrence>> Reordered; ///< Empty for the order written.
  Terms SpareValues;                              ///< Saves each activation an allocation.
};

} // namespace chrconf::machine
