#include "analysis/proof/Obstacles.h"

namespace chrconf {

/// A call or an operation on a user's type, of which a proof knows nothing.
static Term firstUnknown(const Peak &ThePeak) {
  Term Found;
  for (const State *S : {&ThePeak.Ancestor, &ThePeak.Left, &ThePeak.Right})
    for (const Terms *Part : {&S->Constraints, &S->Atoms, &S->Globals})
      for (const Term &Root : *Part)
        forEachSubterm(Root, [&Found](const Term &T) {
          if (!Found && (T.is(Op::Call) || T.is(Op::Test) ||
                         (T.isOperation() && T.domain().is(TypeKind::Opaque))))
            Found = T;
        });
  return Found ? Namer(ThePeak.Ancestor).name(Found) : Found;
}

/// Whether the peak rests on a product or a quotient of unknowns, which is only approximated.
static bool isNonLinear(const Peak &ThePeak) {
  return std::any_of(
      ThePeak.Ancestor.Constraints.begin(), ThePeak.Ancestor.Constraints.end(), [](const Term &C) {
        return anySubterm(C, [](const Term &T) {
          return (T.has(OpTrait::Divides) || (T.is(Op::Mul) && T.arg(0).hasVariables())) &&
                 T.arg(1).hasVariables() && T.domain().is(TypeKind::Integer);
        });
      });
}

Obstacle obstacleFor(const Case &Open, Context &Ctx, Criterion Allowed) {
  const Peak &ThePeak = Open.ThePeak;
  Obstacle Found{
      Obstacle::NoJoin{}, {ThePeak.First->Rule, ThePeak.Second->Rule}, Open.describe(true)};
  const std::optional<Limit> Stopped = Open.Search ? Open.Search->limit() : std::nullopt;
  if (!tacticsFor(Ctx.Source, ThePeak.First->Rule, ThePeak.Second->Rule).empty()) {
    Found.Why = Obstacle::FailedHint::Tactic;
  } else if (Allowed == Criterion::Modular) {
    Found.Why = Obstacle::NotModular{};
  } else if (Allowed == Criterion::Strong && Open.Search &&
             Open.Search->find(anySteps(), Ctx.WorkShares.moderate().Visits)) {
    Found.Why = Obstacle::NotStrong{};
  } else {
    Found.Unknown = firstUnknown(ThePeak);
    if (!Found.Unknown && (Stopped || isNonLinear(ThePeak)))
      Found.Why = Stopped.value_or(Limit::NonLinear);
  }
  return Found;
}

} // namespace chrconf
