#include "analysis/proof/Criteria.h"

#include "analysis/proof/ValueLabels.h"

namespace chrconf {

namespace {

/// When a criterion is tried without being asked for by the option `criterion`.
enum class ByDefault : uint8_t { Always, WithoutHints, Never };

struct RuleCriterion {
  Criterion Option; ///< The value of the option `criterion` that asks for it.
  ByDefault Tried;
  CriterionResult (RuleLabels::*Apply)();
};

/// The criteria in the order in which they are tried, the cheapest first. The first proof is used;
/// without one, the last obstacle is reported. When all of these fail, steps are labelled by value
/// instead.
constexpr RuleCriterion RuleCriteria[] = {
    {Criterion::Strong, ByDefault::WithoutHints, &RuleLabels::withoutPeaks},
    {Criterion::Local, ByDefault::Always, &RuleLabels::local},
    {Criterion::Strong, ByDefault::WithoutHints, &RuleLabels::strong},
    {Criterion::Decreasing, ByDefault::Always, &RuleLabels::decreasing},
    {Criterion::StronglyDecreasing, ByDefault::Never, &RuleLabels::stronglyDecreasing},
};

CriterionResult labelByRule(RuleLabels Labels, Criterion Allowed) {
  if (std::optional<Obstacle> BadMark = Labels.checkMarks(Allowed))
    return std::move(*BadMark);
  CriterionResult Best = Obstacle{Obstacle::NotDecreasing{}};
  for (const auto &[Option, Tried, Apply] : RuleCriteria) {
    const bool IsDefault =
        Tried == ByDefault::Always || (Tried == ByDefault::WithoutHints && !Labels.hasHints());
    if (Allowed == Criterion::Auto ? !IsDefault : Allowed != Option)
      continue;
    if (CriterionResult Found = (Labels.*Apply)(); !std::holds_alternative<std::monostate>(Found))
      Best = std::move(Found);
    if (std::holds_alternative<Proof>(Best))
      break;
  }
  return Best;
}

} // namespace

CriterionResult applyCriteria(Context &Ctx, const RuleIndex &Index, const RulePairs &Pairs,
                              Cases &Joined, Criterion Allowed) {
  CriterionResult Best;
  // Bounded ascent in which no step has a level is rule-decreasingness.
  const Criterion ByRule = Allowed == Criterion::BoundedAscent ? Criterion::Decreasing : Allowed;
  if (const auto Stopped = Ctx.attempt(Ctx.WorkShares.labelsByRule(), [&] {
        Best = labelByRule({Ctx, Index.members(), Joined}, ByRule);
      }))
    Best = Obstacle{*Stopped};
  if (!std::holds_alternative<Proof>(Best) && Allowed == Criterion::Auto)
    Ctx.attempt(Ctx.WorkShares.labelsByValue(), [&] {
      if (std::optional<Proof> Found = proveByValueLabels(Ctx, Index, Pairs))
        Best = std::move(*Found);
    });
  return Best;
}

} // namespace chrconf
