// One round of a loop, run on shapes: from the activation of an atom to a nested activation that
// is like it.
//
// It follows the one path of firings that are certain. A firing that only may happen is run
// *loosely*: each atom that it may add or remove joins a crowd, and so on for all that those atoms
// may fire. Such a firing may never end, which is just as good, but none of its goals may fail.
//
// It gives up, by throwing `Stop`, if any goal may fail, wait, raise an error or wake an atom.
// Since nothing is woken, each match is tried when its newest atom is active, and the propagation
// history forbids none.
#pragma once

#include "machine/endless/ShapeEvaluator.h"
#include "machine/endless/ShapeStore.h"

namespace chrconf::machine {

/// How a run goes round.
struct Circuit {
  struct Step {
    RuleId Rule = 0;
    ConstraintId Added = 0;
  };

  const Program &Source;
  const RuleTable &Table;
  std::function<const std::vector<Occurrence> &(ConstraintId)> OccurrencesOf;
  /// The nested activations of one round, each with the rule that adds its atom.
  std::vector<Step> Steps;
  /// Whether partners are taken newest first. Otherwise they are taken in any order.
  bool IsNewestFirst = false;
  /// Whether goals wait for variables that are there at the start.
  bool HasWaitingGoals = false;
};

class Round {
public:
  Round(const Circuit &Loop, ShapeStore Start, Meter &Work);

  /// Makes the single atom \p Active active. Returns the index of the atom that starts the next
  /// round: the first at the end of the circuit that \p Accepts. There is none if the activation
  /// may end before that.
  std::optional<size_t> run(size_t Active, const std::function<bool(const Shape &)> &Accepts);
  const ShapeStore &store() const { return Atoms; }

private:
  struct Match {
    std::vector<size_t> Partners; ///< By level.
    std::vector<uint32_t> Ranks;  ///< A match with greater ranks may be found first.
    Shapes Values;
    bool IsCertain = true;
  };
  /// Where a goal stands.
  struct Place {
    bool IsCertain = false;
    size_t Depth = 0;
    RuleId Rule = 0;
    bool IsOnCircuit = false;
  };

  // Matches.cpp
  /// Those that may fire, with the greatest ranks first. \p Self is the entry of a single atom.
  std::vector<Match> matches(const Occurrence &At, const Shape &Active, std::optional<size_t> Self);
  void extend(const Occurrence &At, std::optional<size_t> Self, const Match &Partial,
              std::vector<Match> &Found);
  /// Whether the occurrence before \p Index removes each atom that could match at \p Index.
  bool mirrorsPrevious(const std::vector<Occurrence> &Occurrences, size_t Index) const;
  bool removes(const Occurrence &At, uint32_t Head) const {
    return Head >= Loop.Table.rules()[At.Rule].Kept;
  }

  // Round.cpp. Those that return a `bool` return whether the next round has started.
  bool activate(size_t Self, const Place &Here);
  bool fireRemoving(const Occurrence &At, size_t Self, std::vector<Match> &Found, Place Here);
  bool fireKeeping(const Occurrence &At, size_t Self, std::vector<Match> &Found, Place Here);
  /// Loosely fires the matches that are not certain to wait for \p Next, or all if that is null.
  void fireRivals(const Occurrence &At, size_t Self, const Match *Next, const Match *Chosen);
  void fireLoosely(const Occurrence &At, Match &Found);
  void activateLoosely(const Shape &Atom, ConstraintId Constraint, size_t First);
  /// Runs \p Start, and the loose activations, until they allow nothing more.
  void settle(const std::function<void()> &Start);

  // Bodies.cpp
  bool runBody(Shapes &Values, const Place &Here);
  bool runGoal(const Term &Goal, Shapes &Values, const Place &Here);
  bool add(const Term &Atom, Shapes &Values, const Place &Here);
  /// Gives up unless \p Atom has the modes and types that Prolog declares for it.
  void checkDeclarations(const Shape &Atom);
  bool branch(const Term &Goal, Shapes &Values, const Place &Here);
  void equate(const Term &Goal, Shapes &Values, const Place &Here);
  void unify(const Shape &A, const Shape &B, const Type &Written, const Place &Here);
  void bind(const Shape &Variable, const Shape &Value, const Type &Written);
  /// Makes \p Values include \p Other.
  void merge(Shapes &Values, const Shapes &Other);

  const Circuit &Loop;
  Meter &Work;
  ShapeEvaluator Evaluate;
  ShapeStore Atoms;
  ShapeStore Pending; ///< As crowds, the atoms that may become active.
  const std::function<bool(const Shape &)> *EndsRound = nullptr;
  size_t NextActive = 0;
  bool HasHiddenVariables = false;
  Shapes Typed; ///< The atoms so far with a variable whose type is checked when it is bound.
  bool HasBoundOlder = false; ///< Whether a variable from before the round has been bound.
};

} // namespace chrconf::machine
