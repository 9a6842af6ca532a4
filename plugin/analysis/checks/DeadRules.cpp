// chr-dead-rule: the rules that an engine never fires. ir/DeadRule.h describes its faults.

#include "analysis/checks/dead/DeadRules.h"

#include "analysis/ProgramAnalysis.h"
#include "analysis/checks/dead/GuardsOnly.h"
#include "analysis/checks/dead/Preemption.h"
#include "analysis/run/RuleOrder.h"

#include <bit>

namespace chrconf {

/// The fault of rule \p Id, if its guard never holds or earlier rules always remove its atoms.
static std::optional<Fault> findPreempted(Preemption &Search, RuleId Id) {
  Context &Ctx = Search.Ctx;
  std::optional<Fault> Found;
  Ctx.attempt(Ctx.WorkShares.deadRule(), [&] {
    std::set<RuleId> Preemptors;
    const auto IsPreempted = [&](const PreparedClause &C) {
      const auto ComesFirst = [&](const PreparedClause &Earlier) {
        return preempts(Earlier, C, Ctx, Search.Index);
      };
      return Search.covers(C, {ComesFirst}, Preemptors);
    };
    if (!Search.dependsOnUserEquality(Id) &&
        std::all_of(Ctx.clauses(Id).begin(), Ctx.clauses(Id).end(), IsPreempted))
      Found = Search.faultOf(Id, Preemptors);
  });
  return Found;
}

static std::vector<Fault> findPreemptedRules(Context &Ctx) {
  std::vector<Fault> Found;
  Preemption Search(Ctx);
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id)
    if (std::optional<Fault> Dead = findPreempted(Search, Id))
      Found.push_back(std::move(*Dead));
  if (Found.empty() || !Ctx.Source.dialect().OperandsAreUntyped)
    return Found;

  const Program WithFloats = guardsOnly(Ctx.Source, Operands::Floats);
  const Program WithExpressions = guardsOnly(Ctx.Source, Operands::Expressions);
  Context FloatCtx(WithFloats, Ctx);
  Context ExpressionCtx(WithExpressions, Ctx);
  Preemption OnFloats(FloatCtx);
  Preemption OnExpressions(ExpressionCtx);
  std::vector<Fault> Confirmed;
  for (const Fault &Candidate : Found) {
    const RuleId Id = Candidate.Rule;
    const bool TakesExpressions = ExpressionCtx.rule(Id).Guard != FloatCtx.rule(Id).Guard;
    if (std::optional<Fault> Dead = findPreempted(OnFloats, Id);
        Dead && (!TakesExpressions || findPreempted(OnExpressions, Id)))
      Confirmed.push_back(std::move(*Dead));
  }
  return Confirmed;
}

/// The rules that \p Dead says never fire.
static RuleIds rulesOf(const Fault &Dead) {
  RuleIds Ids = {Dead.Rule};
  if (isUnreached(Dead))
    Ids.insert(Ids.end(), Dead.Causes.begin(), Dead.Causes.end());
  return Ids;
}

/// Whether \p R only rejects the atoms that it matches.
static bool isAssertion(const Rule &R) {
  return std::any_of(R.Body.begin(), R.Body.end(), [](const Term &Goal) {
    return Goal.isFalse() || (Goal.is(Op::Foreign) && Goal.arg(0).isCompound() &&
                              Symbol(Goal.arg(0)) == Symbol("throw", 1));
  });
}

/// Whether \p Dead only says that the atoms which some assertions reject never occur. Their author
/// hopes so.
static bool confirmsAssertions(const Fault &Dead, const Program &Source) {
  const RuleIds Ids = rulesOf(Dead);
  return (isUnreached(Dead) || reasonOf(Dead) == DeadReason::PartnersNeverStay) &&
         std::all_of(Ids.begin(), Ids.end(),
                     [&Source](RuleId Id) { return isAssertion(Source.Rules[Id]); });
}

void findDeadRulesInOrder(Context &Ctx, const ProgramInputs &Inputs, std::vector<Fault> &Found) {
  if (Inputs.From != InOrderResult::Origin::Inferred)
    for (Fault &Dead : findUnreachedRules(Ctx, Inputs.Set))
      Found.push_back(std::move(Dead));

  // A preempted rule is looked at again, since moving it may be no remedy.
  std::set<RuleId> Known;
  for (const Fault &Dead : Found)
    if (isUnreached(Dead) || Dead.Causes.empty())
      for (const RuleId Id : rulesOf(Dead))
        Known.insert(Id);
  const auto Add = [&Found](Fault Dead) {
    std::erase_if(Found, [&Dead](const Fault &Old) { return Old.Rule == Dead.Rule; });
    Found.push_back(std::move(Dead));
  };
  RuleIds Candidates;
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id) {
    if (Known.contains(Id))
      continue;
    const Rule &R = Ctx.rule(Id);
    if (static_cast<size_t>(std::popcount(R.PassiveHeads)) == R.Kept.size() + R.Removed.size())
      Add(deadRule(Id, DeadReason::NeverTried));
    else if (std::optional<Fault> Dead = findUnboundGuard(Ctx.Source, Id))
      Add(std::move(*Dead));
    else
      Candidates.push_back(Id);
  }
  for (Fault &Dead : findShadowedRules(Ctx, Candidates))
    Add(std::move(Dead));
}

void findDeadRules(ProgramAnalysis &Analysis, Result &Out) {
  Context &Ctx = Analysis.Ctx;
  std::vector<Fault> Found;
  if (const std::optional<InOrderResult> &InOrder = Analysis.FromRuns.InOrder; !InOrder) {
    Found = findPreemptedRules(Ctx);
  } else {
    Ctx.attempt(Ctx.WorkShares.preemption(), [&] { Found = findPreemptedRules(Ctx); });
    Ctx.attempt(Ctx.WorkShares.rest("in order"), [&] {
      findDeadRulesInOrder(Ctx, {InOrder->Inputs, InOrder->InputsFrom}, Found);
    });
    // A run may break what a fault assumes, and it has the last word.
    const auto HasFired = [&InOrder](RuleId Id) {
      return std::binary_search(InOrder->Fired.begin(), InOrder->Fired.end(), Id);
    };
    std::erase_if(Found, [&](const Fault &Dead) {
      const RuleIds Ids = rulesOf(Dead);
      return std::any_of(Ids.begin(), Ids.end(), HasFired) || confirmsAssertions(Dead, Ctx.Source);
    });
  }
  for (Fault &Dead : Found)
    Out.Faults.push_back(std::move(Dead));
}

} // namespace chrconf
