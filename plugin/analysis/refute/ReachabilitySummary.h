// What the rules that can still fire may do to a state, judging by the symbols of its atoms.
#pragma once

#include "analysis/run/RuleApplier.h"

namespace chrconf {

class ReachabilitySummary {
public:
  /// \p S must be exact, and outlive the summary.
  ReachabilitySummary(const State &S, RuleApplier &Applier);
  /// Whether the two states differ in a way that no such rule can change.
  bool staysApartFrom(const ReachabilitySummary &Other) const;

private:
  bool keepsMoreThan(const ReachabilitySummary &Other) const;

  const State *Now;
  bool MayFail = false;
  bool MayBind = false;
  bool MayDoAnything = false;
  std::unordered_set<Symbol> Added;
  std::unordered_set<Symbol> Removed;
  std::unordered_set<Symbol> Emptied; ///< Removed by a rule that neither keeps nor adds one.
};

} // namespace chrconf
