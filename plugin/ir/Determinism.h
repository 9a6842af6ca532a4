// The outcome of trying to prove that all runs of alike queries that end, end alike.
#pragma once

#include "ir/Result.h"

namespace chrconf {

/// Why something that may differ between two runs does not change the result.
struct DeterminismLemma {
  enum class Kind : uint8_t {
    Confluent,        ///< `Rules` are all that can fire, and any order of them gives one result.
    FactsInert,       ///< No rule fires when a fact arrives.
    FactsSingle,      ///< A query holds at most one fact.
    FactsIndependent, ///< Each fact fires `Rules` on atoms that no other fact touches.
    FactsConfluent,   ///< Facts fire `Rules`, and any order of those gives one result.
    OneMatch,         ///< `Active` finds at most one match in `Rules[0]`.
    SameOutcome,      ///< Each match that `Active` finds in `Rules[0]` has the same consequences.
    AnyOrder,         ///< `Active` runs `Rules` to their end, and any order gives one result.
    Fold,             ///< The same, where `Rules` pass one atom on until nothing is left to do.
  };

  Kind Form = Kind::Confluent;
  std::vector<RuleId> Rules; ///< Ascending.
  std::optional<Symbol> Active;

  friend bool operator==(const DeterminismLemma &, const DeterminismLemma &) = default;
};

/// What a proof takes an argument of an input to be, though no declaration says so.
struct ArgumentAssumption {
  enum class Kind : uint8_t { Ground, Integer, Fresh };

  Kind Form = Kind::Ground;
  Symbol Input;
  uint32_t Index = 0; ///< From 0.

  friend bool operator==(const ArgumentAssumption &, const ArgumentAssumption &) = default;
};

/// What stopped the proof.
struct DeterminismObstacle {
  enum class Kind : uint8_t {
    NotTried,
    Unread,         ///< The program has `Gaps`.
    Limit,          ///< `Reached`, perhaps at `Rules`.
    UnknownGoal,    ///< What `Goal` does may depend on more than its operands.
    ActingGuard,    ///< `Goal`, in a guard, does more than test.
    Choice,         ///< The active atom `Goal` may find several matches in `Rules[0]`.
    Waking,         ///< A binding, by `Rules[0]` if there is one, may wake atoms that fire rules.
    Overlap,        ///< `Rules` compete for an atom, and their results were not shown to meet.
    NotTerminating, ///< All overlaps of `Rules` join, but they may run for ever.
    History,        ///< How often the propagation `Rules[0]` fires may depend on the order.
    TimedGoal,      ///< What `Goal` does may depend on how far its variables are bound.
    Passive,        ///< A passive head may make `Rules[0]` miss a match.
    Backtracking,   ///< Prolog may backtrack over `Rules[0]`, and repeat or cut short its work.
  };

  Kind Form = Kind::NotTried;
  std::vector<RuleId> Rules;
  Term Goal; ///< Of `Rules[0]`, or null.
  Limit Reached = Limit::Work;
};

struct Determinism {
  bool Proved = false;

  // With a proof. There are no lemmas if the program has no facts, and no rule has a partner.
  std::vector<DeterminismLemma> Lemmas;
  /// The keys and bounds that the proof uses, and that the rules keep without being told to.
  std::vector<Invariant> Inferred;
  std::vector<Assumption> Assumptions;
  std::vector<ArgumentAssumption> OfArguments;

  /// Without a proof. None if no proof was tried.
  std::optional<DeterminismObstacle> StoppedBy;
};

} // namespace chrconf
