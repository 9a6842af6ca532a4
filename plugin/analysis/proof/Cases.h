// Closes a peak: by an invariant, by a join, or case by case.
//
// A ground variable stands for a value, so a condition on ground variables is true or false in each
// instance of the peak, and each case may have a join of its own.
#pragma once

#include "analysis/proof/JoinSearch.h"

namespace chrconf {

struct Case {
  Peak Top;
  Diagram::Closure How = Diagram::Closure::Open;
  std::unique_ptr<JoinSearch> Search; ///< Null if no join was looked for, or it takes no step.
  Join Closing;

  bool isJoined() const { return How == Diagram::Closure::Joined; }
  Diagram describe(bool WithStates) const;
};

using Cases = std::vector<Case>;

class CaseAnalysis {
public:
  CaseAnalysis(Context &Ctx, const RuleIndex &Index, Shape Allowed, Effort Spend)
      : Ctx(Ctx), Index(Index), Allowed(std::move(Allowed)), Spend(Spend) {}

  /// Appends the cases of \p Top to \p Out. If it returns false, the last of them is open.
  bool close(Peak Top, Cases &Out);

  std::function<StepFilter(const Peak &Case)> FilterFor; ///< May be empty.

private:
  bool close(Peak Top, Cases &Out, size_t &Splits);

  Context &Ctx;
  const RuleIndex &Index;
  Shape Allowed;
  Effort Spend;
};

/// Conditions on the ground variables of the open case \p Open that its outcome may depend on.
Terms distinctions(const Case &Open, Context &Ctx, const RuleIndex &Index, size_t MaxCount);

/// Whether every instance of \p S matches one of \p Forbidden.
bool isExcluded(const State &S, const PreparedClauses &Forbidden, Theory &Logic);

} // namespace chrconf
