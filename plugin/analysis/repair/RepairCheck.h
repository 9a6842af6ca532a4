// Checks a repair by analysing the changed program.
//
// A search for new conflicts that runs out of work finds none. So the check asks for joins instead:
// each critical pair that the change makes, or whose join it may take away, must be closed.
#pragma once

#include "analysis/repair/Changes.h"

#include <set>

namespace chrconf {

class RepairCheck {
public:
  /// \p Before is the result for the program of \p Ctx.
  RepairCheck(const Result &Before, Context &Ctx, const RuleIndex &Index);

  /// Whether \p Change ends \p Found, and brings no conflict, loop or failing example, and disables
  /// no rule. It also sets `ProvesProgram`. It throws if the budget runs out before that is known.
  bool passes(Conflict::Repair &Change, const Conflict &Found);

private:
  using RulePair = std::pair<RuleId, RuleId>;

  /// The rules that join the peaks of \p Pair in the program as it is; none if one stays open.
  const std::optional<std::set<RuleId>> &joinOf(RulePair Pair);
  bool keepsOtherRules(const Conflict::Repair &Change, const Program &Changed) const;
  bool keepsExamples(Variant &After);
  bool bringsNoConflict(const Conflict::Repair &Change, Variant &After);
  bool mayBeConfluent(Variant &After) const;

  Context &Ctx;
  const RuleIndex &Index;
  std::set<RulePair> Conflicting;
  std::set<RulePair> Undecided;
  std::map<RulePair, std::optional<std::set<RuleId>>> Joins;
  std::optional<size_t> Disabled;
};

} // namespace chrconf
