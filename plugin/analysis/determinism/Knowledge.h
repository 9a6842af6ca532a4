// What cannot be in the store when an atom is at one of its occurrences.
//
// Besides the census and the invariants, there is *exhaustion*. Of the atoms in a match of a
// monotonic rule, the one that was last made active has yet to finish its occurrence in that rule.
// So a rule that removes something has no match among atoms that are done with it, and none in
// which the active atom is at a head that it has passed.
#pragma once

#include "analysis/determinism/Flow.h"
#include "analysis/state/Steps.h"

#include <deque>

namespace chrconf::determinism {

/// An invariant that is declared or guessed.
struct Conjecture {
  Invariant Never;
  PreparedClauses Clauses;
  IndexSet Symbols;
  std::optional<uint32_t> Declared;       ///< Its index among the program's invariants.
  std::optional<std::vector<size_t>> Key; ///< For a guessed key, the arguments that make it up.
  /// Whether it holds throughout, of the store together with all the atoms that are still to come.
  bool Holds = false;
  bool IsUsed = false;
};

/// Where an active atom is. It is the first atom of a state.
struct Position {
  std::optional<OccurrenceId> At; ///< None if no atom is active.
  const Scene *Around = nullptr;  ///< Null if nothing is known of the other atoms.
};

class Knowledge final : public Shadowing {
public:
  /// Follows the flow of all queries.
  explicit Knowledge(Outline &Plan);

  Outline &Plan;
  std::deque<Conjecture> Conjectures;
  IndexSet Relied; ///< The rules whose guards some answer has rested on.

  const Flow &flow() const { return *Whole; }
  /// Whether exhaustion applies to the rule, as it does to a propagation's history.
  bool settles(RuleId Id);

  /// Whether no store at \p Where holds an instance of \p S.
  bool rulesOut(const State &S, const Position &Where);
  /// The same by the invariants alone, so that atoms of \p S may be still to come.
  bool forbids(const State &S);
  /// Whether the store at \p Where keeps \p Guess.
  bool holdsAt(const Conjecture &Guess, const Position &Where);
  /// The conditions on the heads of a rule that are false whenever it fires.
  Terms excludedCases(RuleId Id);

  bool isShadowed(OccurrenceId Id) override;
  bool neverStays(SymbolId Id) override;

private:
  /// Visits the matches in \p S that exhaustion rules out at \p Where.
  void forEachExhausted(const State &S, const Position &Where,
                        const std::function<void(RuleId, const Match &)> &Visit);
  bool exhausts(const State &S, const Position &Where, bool ByRules);

  RuleIndex Index;
  std::optional<Flow> Whole;
  std::vector<std::optional<bool>> Shadowed;
  std::vector<std::optional<bool>> Transient;
};

/// \p S with its atom \p Active first.
State withActive(State S, size_t Active);

} // namespace chrconf::determinism
