#include "analysis/determinism/AsWritten.h"

#include "analysis/Assumptions.h"
#include "analysis/Confluence.h"
#include "analysis/Invariants.h"
#include "analysis/determinism/Arguments.h"
#include "analysis/determinism/Outline.h"
#include "analysis/history/History.h"

namespace chrconf::determinism {

namespace {

/// Checks a program by its modules, each of which it checks once.
class ModularCheck {
public:
  ConfluenceResult run(Context &Ctx) {
    Refuter Refute(Ctx);
    checkInvariants(Ctx, Refute, Witnesses::None);
    const ModuleResults OfModule =
        [&](const std::shared_ptr<const Program> &Inner) -> const ConfluenceResult & {
      if (!Results.contains(Inner.get())) {
        Context Own(*Inner, Ctx);
        Results.emplace(Inner.get(), run(Own));
      }
      return Results.at(Inner.get());
    };
    return checkConfluence(Ctx, Refute, Criterion::Auto, OfModule);
  }

private:
  std::map<const Program *, ConfluenceResult> Results;
};

bool hasHints(const Program &Source) {
  const Annotations &Declared = Source.Declared;
  return Declared.AssumeConfluent || !Declared.Orders.empty() || !Declared.Tactics.empty() ||
         !Declared.AssumedTerminating.empty() || !Source.Modules.empty() ||
         std::any_of(Source.Rules.begin(), Source.Rules.end(),
                     [](const Rule &R) { return R.Hint != Part::Unspecified; });
}

} // namespace

std::optional<Determinism> proveAsWritten(Context &Original, const InputSet &Inputs) {
  const Program &Source = Original.Source;
  // Without hints, the paper's method goes further only where propagations just add duplicates.
  const Proof Unknown{Criterion::Assumed, {}, Proof::ByAssumption{}};
  if (!Original.unmodelled(allRules(Source)).empty() ||
      (!hasHints(Source) && (!Source.hasPropagation() || !survivesHistory(Unknown, Original))))
    return std::nullopt;
  ArgumentAssumptions None;
  const Specialization Plain = specialize(Inputs, None, Original);
  const Outline Plan(Plain, Inputs, Original);
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id)
    if (const RuleOutline &R = Plan.Rules[Id]; R.Unusable || R.Prints || R.Enumerates ||
                                               R.ChoosesLocal || Source.Rules[Id].PassiveHeads != 0)
      return std::nullopt;

  Context Ctx(Source, Original);
  const ConfluenceResult Found = ModularCheck().run(Ctx);
  if (!Found.Proved || (Source.hasPropagation() && !survivesHistory(*Found.Proved, Ctx)))
    return std::nullopt;
  return Determinism{.Proved = true,
                     .Lemmas = {{DeterminismLemma::Kind::Confluent, allRules(Source)}},
                     .Assumptions = assumptionsOf(Found, Ctx)};
}

} // namespace chrconf::determinism
