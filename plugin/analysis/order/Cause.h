// Finds where two runs part: which rule's choice of which atoms makes their results differ.
#pragma once

#include "analysis/order/Prober.h"

namespace chrconf {

/// What two witnesses have in common if one change would end both.
struct Signature {
  RuleIds Rules;
  Symbol About; ///< The constraint whose atoms were chosen among, or fought over.

  friend bool operator==(const Signature &, const Signature &) = default;
};

struct ExplainedDivergence {
  OrderWitness Witness; ///< Without remedies.
  Signature Cause;
  /// Whether the results differ only in the order of some atoms' arguments, as where a solver keeps
  /// either of `neq(X, Y)` and `neq(Y, X)`.
  bool IsSymmetry = false;
};

/// Replays both trials of \p Split. None if they do not then end differently.
std::optional<ExplainedDivergence> explain(const Divergence &Split, Trials &Runs);

} // namespace chrconf
