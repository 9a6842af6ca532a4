// What every part of the analysis of one program shares.
#pragma once

#include "analysis/Shares.h"
#include "analysis/WorkTrace.h"
#include "analysis/state/PreparedClause.h"
#include "analysis/state/Symbol.h"

namespace chrconf {

class Context {
public:
  /// Puts the rules in normal form.
  Context(const Program &Source, const Settings &Config, Solver &Arithmetic, Budget &Work,
          WorkTrace &Trace);
  /// A context for a changed copy of the program of \p Original. It spends the budget of
  /// \p Original, and records no diagrams.
  Context(const Program &Changed, Context &Original);

  const Program &Source;
  const Settings Config;
  Budget &Work;
  const Shares WorkShares;
  Theory Logic;
  /// The invariants that every rule is known to keep. Peaks that match one are dropped.
  PreparedClauses Forbidden;
  /// For each of the other invariants, a rule that was not shown to keep it.
  std::vector<Obstacle> UnprovedInvariants;

  const Rule &rule(RuleId Id) const { return Source.Rules[Id]; }
  const PreparedClauses &clauses(RuleId Id) const { return Clauses[Id]; }
  /// Whether the normal form covers the rule's whole guard and body, so that a proof can use it.
  bool isModelled(RuleId Id) const;
  /// An obstacle for each of \p Members that is not modelled. Any such rule prevents a proof.
  std::vector<Obstacle> unmodelled(const RuleIds &Members) const;

  /// Runs \p Task on the share \p Allowed. Returns the limit that stopped it, if any.
  template <typename Fn>
  std::optional<Limit> attempt(Share Allowed, Fn &&Task) {
    if (Config.Trace)
      Trace.enter(Allowed.Task);
    const uint64_t Before = Work.spent();
    const std::optional<LimitReached> Stopped = Work.attempt(Allowed.Units, Task);
    if (Config.Trace)
      Trace.leave(Work.spent() - Before, Stopped.has_value());
    return Stopped ? std::optional(Stopped->Which) : std::nullopt;
  }

private:
  WorkTrace &Trace;
  std::vector<PreparedClauses> Clauses;
};

} // namespace chrconf
