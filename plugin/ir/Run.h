// One run of a query under the refined operational semantics: what to run, and what came of it.
#pragma once

#include "ir/Derivation.h"

namespace chrconf {

/// The semantics leaves open which partner a head takes next, and which atom wakes next. Each such
/// point with two or more alternatives is a *choice*. Alternative 0 is the one that the engine
/// takes. Atoms that do not match the head, and copies of an earlier alternative that no history
/// tells apart, are no alternatives.
struct ChoicePlan {
  /// The alternative at each of the first choices, modulo the number that there are.
  std::vector<uint32_t> Taken;
  /// What to take at the later ones.
  enum class Policy : uint8_t { First, Last, Random } Rest = Policy::First;
  uint64_t Seed = 0;
};

struct RunRequest {
  /// Atoms and built-in goals, with variables numbered from 0. A `Same` unifies. In Prolog, any
  /// other compound is called as a goal.
  Terms Query;
  ChoicePlan Choices;
  /// If not, the run is the engine's and lists no choices. That saves looking for alternatives,
  /// which is most of the work where the store is large.
  bool SeeksChoices = true;
  /// The rules, in the order in which they are tried; any other is left out. Empty for the order
  /// written.
  std::vector<RuleId> RuleOrder;

  uint32_t MaxFirings = 400;
  /// Whether to look for a proof that the run never ends. Without one it goes on to a limit.
  bool SeeksLoops = true;
  uint32_t MaxAnswers = 32;
  uint64_t MaxWork = 200000; ///< In the units of `Budget`.

  enum class Detail : uint8_t {
    Rules,  ///< Of each firing, only `Rule` and `ActiveHead`.
    Atoms,  ///< Also `Atoms`.
    States, ///< Also `After`.
  } Record = Detail::Rules;
  /// Whether to store each constraint without making it active, and to go past goals that only
  /// read a clock. The first answer then lists the atoms that a Prolog goal tells, in order.
  bool OnlyCollects = false;
};

/// In all the terms of a run, the query's variables keep their ids and names. Others have greater
/// ids, and may have no name.
struct Run {
  enum class Ending : uint8_t {
    Finished, ///< `Answers` holds them all. A query that fails has none.
    Endless,  ///< It is certain never to end. `CycleStart` says which firings repeat.
    Error,    ///< `Culprit` raises an error, overflows, or breaks a declared mode or type.
    Stuck,    ///< `Culprit` cannot be run here.
    Limit,    ///< One of the request's limits was reached.
  };

  struct Answer {
    Terms Store;   ///< Oldest first.
    Terms Values;  ///< Of the query's variables, by id.
    Terms Waiting; ///< The goals that still wait for a binding, such as `dif`.
  };

  struct Firing {
    RuleId Rule = 0;
    uint32_t ActiveHead = 0; ///< An index into `Rule::heads()`.
    uint32_t Goal = 0;       ///< The goal of the query that led to it.
    Terms Atoms;             ///< For each head, its atom as it was when the rule fired.
    Terms After;             ///< The store without the removed heads, before the body runs.
  };

  struct Choice {
    enum class Kind : uint8_t { Partner, Wake } Form = Kind::Partner;
    RuleId Rule = 0; ///< The rule that seeks a partner, or whose body made the binding, or else 0.
    uint32_t Head = 0; ///< The partner's head.
    uint32_t Alternatives = 0;
    uint32_t Taken = 0;
    uint32_t Firings = 0; ///< How many firings came before it.
    Term Atom;            ///< The one taken. Null under `Detail::Rules`.
  };

  Ending How = Ending::Limit;
  std::vector<Answer> Answers;
  /// In order, with those that backtracking undid: in C++ the `Effect`s with their operands'
  /// values, and in Prolog one string for each goal that prints, with `_` for each variable.
  Terms Effects;
  std::vector<Firing> Firings; ///< In order, with those that backtracking undid.
  std::vector<Choice> Choices;

  Term Culprit;
  std::optional<RuleId> CulpritRule; ///< The rule whose guard or body led to `Culprit`.
  /// For an endless run: the firings from this one to the last repeat for ever.
  uint32_t CycleStart = 0;
  bool Grows = false; ///< Whether the store or its terms grow with each round of the cycle.

  uint64_t Work = 0;
};

/// Runs queries of one program. The same request always gives the same run, and nothing throws.
class Runner {
public:
  virtual ~Runner() = default;
  virtual Run run(const RunRequest &Request) const = 0;
  /// Whether runs are exact in spite of the program's `Gaps`, which only its lowered rules have.
  virtual bool allowsForGaps() const { return false; }
};

} // namespace chrconf
