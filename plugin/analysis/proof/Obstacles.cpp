#include "analysis/proof/Obstacles.h"

namespace chrconf {

/// A call or an operation on a user's type, of which a proof knows nothing.
static Term firstUnknown(const Peak &Top) {
  Term Found;
  for (const State *S : {&Top.Ancestor, &Top.Left, &Top.Right})
    for (const Terms *Part : {&S->Constraints, &S->Atoms, &S->Globals})
      for (const Term &Root : *Part)
        forEachSubterm(Root, [&Found](const Term &T) {
          if (!Found && (T.is(Op::Call) || T.is(Op::Test) ||
                         (T.isOperation() && T.domain().is(TypeKind::Opaque))))
            Found = T;
        });
  return Found ? Namer(Top.Ancestor).name(Found) : Found;
}

/// Whether the peak rests on a product or a quotient of unknowns, which is only approximated.
static bool isNonLinear(const Peak &Top) {
  return std::any_of(
      Top.Ancestor.Constraints.begin(), Top.Ancestor.Constraints.end(), [](const Term &C) {
        return anySubterm(C, [](const Term &T) {
          const bool Divides = T.isOperation() && T.op() >= Op::Div && T.op() <= Op::Mod;
          return (Divides || (T.is(Op::Mul) && T.arg(0).hasVariables())) &&
                 T.arg(1).hasVariables() && T.domain().is(TypeKind::Integer);
        });
      });
}

Obstacle obstacleFor(const Case &Open, Context &Ctx, Criterion Allowed) {
  const Peak &Top = Open.Top;
  Obstacle Why{.Rules = {Top.First->Rule, Top.Second->Rule}, .Peak = Open.describe(true)};
  const char *Limit = Open.Search ? Open.Search->limit() : nullptr;
  if (!tacticsFor(Ctx.Source, Top.First->Rule, Top.Second->Rule).empty()) {
    Why.Form = Obstacle::Kind::Hint;
    Why.Detail = "tactic";
  } else if (Allowed == Criterion::Modular) {
    Why.Form = Obstacle::Kind::NotModular;
  } else if (Allowed == Criterion::Strong && Open.Search &&
             Open.Search->find(anySteps(), Effort::moderate(Ctx.Config).Visits)) {
    Why.Form = Obstacle::Kind::NotStrong;
  } else if (Why.Subject = firstUnknown(Top);
             !Why.Subject && (Limit != nullptr || isNonLinear(Top))) {
    Why.Form = Obstacle::Kind::Limit;
    Why.Detail = Limit != nullptr ? Limit : "non-linear";
  }
  return Why;
}

} // namespace chrconf
