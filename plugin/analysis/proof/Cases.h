// Closes a peak: by an invariant, by a join, or case by case.
//
// A ground variable stands for a value, so a condition on ground variables is true or false in each
// instance of the peak, and each case may have a join of its own.
#pragma once

#include "analysis/proof/JoinSearch.h"

namespace chrconf {

/// A peak, or one case of it, and how it was closed.
struct Case {
  Peak ThePeak;
  Diagram::Closure How = Diagram::Closure::Open;
  std::unique_ptr<JoinSearch> Search; ///< Null if no join was looked for, or it takes no step.
  Join Closing;

  bool isJoined() const { return How == Diagram::Closure::Joined; }
  Diagram describe(bool WithStates) const;
};

using Cases = std::vector<Case>;

class CaseAnalysis {
public:
  CaseAnalysis(Context &Ctx, const RuleIndex &Index, JoinShape Allowed, Effort Limits)
      : Ctx(Ctx), Index(Index), Allowed(std::move(Allowed)), Limits(Limits) {}

  /// Appends the cases of \p ThePeak to \p Out. If it returns false, the last of them is open.
  bool close(Peak ThePeak, Cases &Out);

  /// If set, they give further conditions on the steps of each case's join.
  std::function<StepFilter(const Peak &Case)> FilterFor;
  std::function<MatchFilter(const Peak &Case)> MatchFilterFor;

private:
  bool close(Peak ThePeak, Cases &Out, size_t &Splits);

  Context &Ctx;
  const RuleIndex &Index;
  JoinShape Allowed;
  Effort Limits;
};

/// Up to \p MaxCount conditions on the ground variables of \p Open on which to split it, because
/// whether it joins may depend on them.
Terms splitConditions(const Case &Open, Context &Ctx, const RuleIndex &Index, size_t MaxCount);

/// Whether every instance of \p S matches one of \p Forbidden.
bool isExcluded(const State &S, const PreparedClauses &Forbidden, Theory &Logic);

} // namespace chrconf
