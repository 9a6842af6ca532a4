#include "analysis/order/Reliance.h"

#include "analysis/order/Inputs.h"
#include "analysis/order/Prober.h"
#include "analysis/proof/Peak.h"
#include "analysis/state/Steps.h"

namespace chrconf {

/// Whether \p General applies wherever \p Special does.
static bool appliesWherever(RuleId General, RuleId Special, Context &Ctx) {
  const auto IsCovered = [&](const PreparedClause &Case) {
    const std::optional<Peak> Alone = mostGeneralStep(Case, Ctx.Logic);
    bool Applies = !Alone;
    for (const PreparedClause &Wider : Ctx.clauses(General))
      if (!Applies)
        forEachMatch(Wider, Alone->Ancestor, Ctx.Logic, Matching::Entailed, [&](const Match &) {
          Applies = true;
          return false;
        });
    return Applies;
  };
  return std::all_of(Ctx.clauses(Special).begin(), Ctx.clauses(Special).end(), IsCovered);
}

/// Whether \p Later is like a default below the special case \p Earlier. Two guards that merely
/// meet at their edges are more likely a slip, and so is a rule that the earlier one leaves
/// nothing.
static bool isFallback(RuleId Later, RuleId Earlier, Context &Ctx) {
  if (Later == Earlier ||
      (!Ctx.rule(Earlier).isPropagation() && appliesWherever(Earlier, Later, Ctx)))
    return false;
  return Ctx.rule(Later).Guard.isTrue() || appliesWherever(Later, Earlier, Ctx);
}

std::optional<InputSet> relianceOnOrder(RuleApplier &Applier, const Result &Found) {
  constexpr size_t MaxConflicts = 40;
  Context &Ctx = Applier.context();
  std::vector<const Conflict *> Reported;
  for (const std::vector<Conflict> *Kind : {&Found.Conflicts, &Found.HistoryConflicts})
    for (const Conflict &C : *Kind)
      if (!Ctx.Source.allowsConflict(C.First, C.Second) && Reported.size() < MaxConflicts)
        Reported.push_back(&C);
  if (Reported.empty())
    return std::nullopt;

  const Premises Given{inputsOf(Ctx).Set};
  Trials Runs(Ctx);
  Prober Probe(Runs, Applier);
  const std::vector<Fault> Dead = Found.faultsOf(Check::DeadRule);
  const auto NeedsInternals = [&Given](const Conflict *C) {
    return std::any_of(C->Query.begin(), C->Query.end(), [&Given](const Term &Goal) {
      return Goal.isCompound() && !Given.Inputs.has(Goal);
    });
  };
  const auto Remains = [&](const Conflict *C) {
    // A rule that the order keeps from ever firing is a fault, and nothing to rely on.
    if (std::any_of(Dead.begin(), Dead.end(),
                    [C](const Fault &F) { return F.Rule == C->First || F.Rule == C->Second; }))
      return true;
    if (NeedsInternals(C))
      return false;
    const Terms Query = withTidyVariables(C->Query);
    const Prober::Report Tried = Probe.probe(Query, Given, Prober::Careful);
    return Tried.Endless || (Tried.Split && !Tried.Split->OnlyListOrder) ||
           !Probe.outcomeOf({Query});
  };
  const auto LooksMeant = [&](const Conflict *C) {
    return NeedsInternals(C) ||
           isFallback(std::max(C->First, C->Second), std::min(C->First, C->Second), Ctx);
  };
  std::vector<const Conflict *> Vanishing = Reported;
  std::erase_if(Vanishing, Remains);
  if (2 * Vanishing.size() < Reported.size() ||
      std::none_of(Vanishing.begin(), Vanishing.end(), LooksMeant))
    return std::nullopt;
  return Given.Inputs;
}

} // namespace chrconf
