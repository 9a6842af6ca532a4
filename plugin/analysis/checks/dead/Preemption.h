// Whether other rules apply wherever a rule does, and so may take its atoms.
#pragma once

#include "analysis/Context.h"
#include "analysis/state/Steps.h"

#include <set>

namespace chrconf {

class Preemption {
public:
  explicit Preemption(Context &Ctx) : Ctx(Ctx), Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work) {}

  /// Which matches of other rules are certain to come first. That depends on the semantics.
  struct Precedence {
    std::function<bool(const PreparedClause &Other)> OfClause;
    /// \p Matched has an atom for each head of \p Other, out of the \p Heads of the rule at stake.
    /// If it is not set, every match counts.
    std::function<bool(const PreparedClause &Other, const Terms &Matched, const Terms &Heads)>
        OfMatch;
  };

  /// Whether some rule fires first wherever \p C could fire. Adds those rules to \p Preemptors.
  bool covers(const PreparedClause &C, const Precedence &ComesFirst, std::set<RuleId> &Preemptors);

  /// Whether reasoning about the guard assumes that equal values cannot be told apart.
  bool dependsOnUserEquality(RuleId Id) const;
  /// The fault of rule \p Id, with what the reasoning about the guards has assumed.
  Fault faultOf(RuleId Id, const std::set<RuleId> &Preemptors) const;

  Context &Ctx;
  const RuleIndex Index;
};

} // namespace chrconf
