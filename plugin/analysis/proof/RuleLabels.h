// The criteria that label each step by its rule, for a group of rules whose peaks all join.
#pragma once

#include "analysis/proof/Cases.h"
#include "analysis/proof/Termination.h"

namespace chrconf {

/// A proof, or the obstacle to one, or nothing if the criterion does not apply and has no reason to
/// report.
using CriterionResult = std::variant<std::monostate, Proof, Obstacle>;

class RuleLabels {
public:
  /// The joins of \p Joined are replaced where a criterion needs others. With \p Levels, the
  /// inductive rules need terminate only up to each level.
  RuleLabels(Context &Ctx, const RuleIds &Members, Cases &Joined,
             const Levelling *Levels = nullptr);

  /// Why the marks `inductive` and `coinductive` rule out every proof that is \p Allowed, if they
  /// do.
  std::optional<Obstacle> checkMarks(Criterion Allowed);
  /// Whether the program asks for inductive rules, or for an order.
  bool hasHints() const { return !MarkedInductive.empty() || hasOrderHint(); }

  /// Rules without any critical peak are strongly confluent.
  CriterionResult withoutPeaks();
  /// Newman's lemma: termination, and a join for each peak.
  CriterionResult local();
  /// Each peak joins within one step on each side.
  CriterionResult strong();
  /// The rule-decreasingness theorem, with a search for the partition and the order.
  CriterionResult decreasing();
  /// Decreasing, with every rule coinductive.
  CriterionResult stronglyDecreasing();

private:
  RuleIds marked(Part Wanted) const;
  bool hasOrderHint() const;
  bool neverTerminates(RuleId Id) const;
  bool terminates(const RuleIds &Set);
  bool allTerminate();
  bool joinsInOneStep();
  RuleIds largeInductivePart(const RuleIds &Coinductive);
  CriterionResult rank(Criterion By, const std::vector<RuleIds> &Starts,
                       const RuleIds &Coinductive);
  CriterionResult conclude(Criterion By, std::vector<uint32_t> Ranks);

  Context &Ctx;
  const RuleIds &Members;
  Cases &Joined;
  Termination Terminates;
  RuleIds MarkedInductive;
  RuleIds MarkedCoinductive;
};

} // namespace chrconf
