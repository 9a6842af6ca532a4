// The criteria that label each step by its rule, for a group of rules whose peaks all join.
#pragma once

#include "analysis/proof/Cases.h"
#include "analysis/proof/Termination.h"

namespace chrconf {

/// What a criterion gives: nothing if it does not apply, and there is no more to say.
using Outcome = std::variant<std::monostate, Proof, Obstacle>;

class RuleLabels {
public:
  /// The joins of \p Joined are replaced where a criterion needs others.
  RuleLabels(Context &Ctx, const Rules &Members, Cases &Joined);

  /// Why the marks `inductive` and `coinductive` rule out every proof that is \p Allowed, if they
  /// do.
  std::optional<Obstacle> checkMarks(Criterion Allowed);
  /// Whether the program asks for inductive rules, or for an order.
  bool hasHints() const { return !MarkedInductive.empty() || hasOrderHint(); }

  Outcome withoutPeaks();
  /// Newman's lemma: termination, and a join for each peak.
  Outcome local();
  /// Each peak joins within one step on each side.
  Outcome strong();
  Outcome decreasing();
  /// Decreasing, with every rule coinductive.
  Outcome stronglyDecreasing();

private:
  Rules marked(Part Wanted) const;
  bool hasOrderHint() const;
  bool neverTerminates(RuleId Id) const;
  bool terminates(const Rules &Set);
  bool allTerminate();
  bool joinsInOneStep();
  Rules largeInductivePart(const Rules &Coinductive);
  Outcome rank(Criterion By, const std::vector<Rules> &Starts, const Rules &Coinductive);
  Outcome conclude(Criterion By, std::vector<uint32_t> Ranks);

  Context &Ctx;
  const Rules &Members;
  Cases &Joined;
  Termination Terminates;
  Rules MarkedInductive;
  Rules MarkedCoinductive;
};

} // namespace chrconf
