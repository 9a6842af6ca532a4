// How the work for one program is divided. Every task that runs on a budget of its own is here.
//
// A share is never more than what is left of the enclosing one. Work that a task does not use goes
// back to that one.
#pragma once

#include "ir/Settings.h"
#include "theory/Budget.h"

namespace chrconf {

struct Share {
  const char *Task; ///< Its name in the trace.
  uint64_t Units;
};

/// How hard one round tries to join or to refute a peak.
struct Effort {
  const char *Round; ///< Its name in the trace.
  size_t Visits;     ///< The most states that one search visits.
  size_t Splits;     ///< The most case splits for one peak.
  size_t Instances;  ///< The most concrete queries that refutation tries.
  uint64_t Units;    ///< The work for joining one peak, and as much again for refuting it.
};

class Shares {
public:
  Shares(const Settings &Config, size_t RuleCount, const Budget &Work)
      : MaxStates(Config.MaxStates), Whole(allowance(Config, RuleCount)),
        Standard(allowance(Config, 0)), Work(Work) {}

  /// The work for the confluence verdict of a program with \p RuleCount rules.
  static uint64_t allowance(const Settings &Config, size_t RuleCount) {
    // A small `max-states` must not starve the work that is not a search.
    const uint64_t Scale = std::max<uint64_t>(Config.MaxStates, 200);
    return Scale * (20000 + 20 * std::min<uint64_t>(RuleCount, 1000));
  }

  Effort quick() const {
    return {"quick round", std::min<size_t>(MaxStates, 40), 0, 6, Standard / 200};
  }
  Effort moderate() const {
    return {"moderate round", std::min<size_t>(MaxStates, 200), 48, 40, Standard / 24};
  }
  Effort full() const { return {"full round", MaxStates, 200, 150, Standard / 8}; }

  // Each of these is a new budget, so that no result depends on which other checks are enabled.
  uint64_t verdict() const { return Whole; }
  uint64_t withinTypes() const { return Whole / 2; }
  uint64_t check() const { return Whole / 20; }
  uint64_t history() const { return Whole / 40; }
  uint64_t repairs() const { return Whole / 4; }
  uint64_t search() const { return Whole; }
  uint64_t determinism() const { return Whole / 2; }
  uint64_t examples() const { return Whole / 2; }
  uint64_t querySearch() const { return Whole / 10; }
  uint64_t hint() const { return Whole / 100; }

  // Before the verdict.
  Share normalForm() const { return {"normal form", left() / 4}; }
  Share invariants() const { return {"invariants", left() / 4}; }
  Share invariantNormalForm() const { return {"normal form", Standard / 100}; }
  Share invariantProof() const { return {"proof", Standard / 40}; }
  Share invariantWitness() const { return {"witness", std::min(Standard / 100, left() / 4)}; }

  // The verdict. `Remaining` counts this task and those like it that are still to come.
  Share confluence(bool IsAssumed) const {
    return {"confluence", IsAssumed ? Standard / 16 : left()};
  }
  Share group(size_t Remaining) const { return {"group", std::max(fair(Remaining), Standard / 8)}; }
  Share modularity() const { return {"modularity", left() / 3}; }
  Share rulesOutsideModules() const { return {"own rules", left() / 2}; }
  Share round(const Effort &Limits) const { return {Limits.Round, left() / 2}; }
  /// The verdict is known, so this is only a search for further conflicts.
  Share roundAfterAConflict(const Effort &Limits) const {
    return {Limits.Round, std::min(left() / 2, Standard / 8)};
  }
  Share pair(size_t Remaining, const Effort &Limits) const {
    return {"pair of rules", std::max(fair(Remaining), 2 * Limits.Units)};
  }
  Share join(const Effort &Limits) const { return {"join", std::min(Limits.Units, left() / 2)}; }
  Share refutation(const Effort &Limits) const {
    return {"refutation", std::min(Limits.Units, left() / 2)};
  }

  // The criteria, once every peak joins.
  Share labelsByRule() const { return {"labels by rule", left() / 4 * 3}; }
  Share labelsByValue() const { return {"labels by value", left() / 2}; }
  Share ascent() const { return {"bounded ascent", std::min(Standard / 4, left() / 2)}; }
  Share levelling(size_t Remaining) const { return {"levelling", fair(Remaining)}; }
  Share termination() const { return {"termination", left() / 4}; }
  Share inductivePart() const { return {"inductive part", left() / 4}; }
  Share ranking() const { return {"ranking", left() / 4}; }

  // Counterexamples.
  Share query() const { return {"query", left() / 2}; }
  Share shrinking() const { return {"shrinking", Standard / 400}; }
  Share deepSearch() const { return {"deep search", Standard / 8}; }
  Share deepSearchByBinding() const { return {"by binding", left() / 2}; }
  Share deepSearchStart(size_t Remaining) const { return {"start", fair(Remaining)}; }
  Share givenQueries() const { return {"given queries", left() / 5}; }
  Share wholeQuery() const { return {"query", Standard / 160}; }

  // Within the checks and the repairs.
  Share historyPair(size_t Remaining) const {
    return {"pair of rules", std::max(fair(Remaining), Standard / 1000)};
  }
  Share deadRule() const { return {"dead rule", Standard / 400}; }
  Share preemption() const { return {"preemption", left() / 2}; }
  Share loop() const { return {"loop", Standard / 200}; }
  Share contract() const { return {"contract", left() / 5 * 3}; }
  Share openPeaks() const { return {"open peaks", left() / 4}; }
  Share contractSearch() const { return {"search", left() / 6 * 5}; }
  Share cause(size_t Remaining) const {
    return {"conflict", std::min(fair(Remaining), Standard / 200)};
  }
  Share singleRepairs() const { return {"single repairs", Whole / 10}; }
  Share conflictToRepair(size_t Remaining) const {
    return {"conflict", std::max(fair(Remaining), Standard / 100)};
  }
  Share repair() const { return {"repair", left() / 2}; }

  // The question of `in_order`.
  Share inputKind() const { return {"kind of input", Standard / 1000}; }
  Share authoredQueries() const { return {"author's queries", left() / 8}; }
  /// Not a limit, but the work after which no further query is tried.
  uint64_t exploration() const { return Whole / 4; }
  Share probe() const { return {"query", Standard / 50}; }
  Share aimedGuard() const { return {"guard", Standard / 10000}; }
  uint64_t oneRun() const { return Standard / 400; }
  Share witness() const { return {"shrinking", std::min(Standard / 20, left() / 4)}; }
  Share remedy() const { return {"remedy", std::min(Standard / 20, left() / 4)}; }
  Share remedyProof() const { return {"proof of a remedy", left() / 3}; }
  Share example(size_t Remaining) const { return {"example", fair(Remaining)}; }

  // The proof of determinism.
  Share conjecture() const { return {"conjecture", Standard / 400}; }
  Share matches() const { return {"matches", Standard / 200}; }
  Share reduction() const { return {"confluence", std::min(Standard / 8, left() / 2)}; }
  Share underAssumptions() const { return {"with assumptions", left() / 2}; }
  Share withoutAssumptions() const { return {"without assumptions", left() / 2}; }
  Share fewerAssumptions() const { return {"fewer assumptions", Standard / 40}; }
  Share wholeProgram() const { return {"whole program", left()}; }

  /// All that is left. The caller keeps the task's partial results if the budget runs out.
  Share rest(const char *Task) const { return {Task, left()}; }

private:
  uint64_t left() const { return Work.left(); }
  /// The share of one of \p Remaining tasks. It is more than an equal part, since most tasks need
  /// little and leave the rest to the later ones.
  uint64_t fair(size_t Remaining) const { return left() / (Remaining + 3) * 4; }

  uint32_t MaxStates;
  uint64_t Whole;    ///< The allowance of this program.
  uint64_t Standard; ///< The allowance of a small program.
  const Budget &Work;
};

} // namespace chrconf
