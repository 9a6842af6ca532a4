#include "analysis/repair/RepairCheck.h"

#include "analysis/Confluence.h"
#include "analysis/Invariants.h"
#include "analysis/order/Examples.h"
#include "analysis/proof/OverlappingRules.h"

namespace chrconf {

using RepairKind = Conflict::Repair::Kind;

RepairCheck::RepairCheck(const Result &Before, Context &Ctx, const RuleIndex &Index)
    : Ctx(Ctx), Index(Index) {
  for (const Conflict &C : Before.Conflicts)
    Conflicting.insert(std::minmax(C.First, C.Second));
  for (const Obstacle &O : Before.Obstacles) {
    if (O.Peak)
      Undecided.insert(std::minmax(O.Peak->First, O.Peak->Second));
    else if (O.is<Limit>() && O.Rules.size() == 2)
      Undecided.insert(std::minmax(O.Rules[0], O.Rules[1]));
  }
}

const std::optional<std::set<RuleId>> &RepairCheck::joinOf(RulePair Pair) {
  if (const auto Known = Joins.find(Pair); Known != Joins.end())
    return Known->second;
  std::optional<std::set<RuleId>> Used;
  if (Cases Leaves;
      !Undecided.contains(Pair) && closes(Pair.first, Pair.second, Ctx, Index, Leaves)) {
    Used = {Pair.first, Pair.second};
    for (const Case &Leaf : Leaves)
      for (const auto &Moves : Leaf.Closing.Sides)
        for (const Join::Move &Move : Moves)
          Used->insert(Move.Rule);
  }
  return Joins[Pair] = std::move(Used);
}

/// In Prolog a new rule may break a mode, which changes what the other rules mean.
bool RepairCheck::keepsOtherRules(const Conflict::Repair &Change, const Program &Changed) const {
  const Program &Source = Ctx.Source;
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id) {
    const Rule &Old = Source.Rules[Id];
    const Rule &New = Changed.Rules[Id];
    if ((Change.Form != RepairKind::AddGuard || Id != Change.Target) &&
        (Old.Guard != New.Guard || Old.Body != New.Body))
      return false;
  }
  const auto IsSame = [](const Constraint &A, const Constraint &B) {
    return std::equal(A.Parameters.begin(), A.Parameters.end(), B.Parameters.begin(),
                      B.Parameters.end(), [](const Parameter &P, const Parameter &Q) {
                        return P.Ground == Q.Ground && P.Ty == Q.Ty;
                      });
  };
  return std::equal(Source.Constraints.begin(), Source.Constraints.end(),
                    Changed.Constraints.begin(), Changed.Constraints.end(), IsSame);
}

bool RepairCheck::keepsExamples(Variant &After) {
  const std::vector<Example> &All = Ctx.Source.Declared.Examples;
  if (All.empty())
    return true;
  Trials Old(Ctx);
  Trials New(After.Ctx);
  return std::all_of(All.begin(), All.end(), [&](const Example &Stated) {
    if (givesExpected(Stated, New.runWhole(Stated.Query), After.Ctx))
      return true;
    const Run Done = Old.runWhole(Stated.Query);
    return Done.How != Run::Ending::Limit && !givesExpected(Stated, Done, Ctx);
  });
}

/// Whether the rules come to an end after a step of the last one.
static bool lastRuleEnds(Variant &After) {
  for (const PreparedClause &C : After.Ctx.clauses(After.Source.Rules.size() - 1)) {
    std::optional<Peak> Alone = mostGeneralStep(C, After.Ctx.Logic);
    if (C.Unmodelled || (Alone && !simplify(Alone->Left, After.Ctx, After.index())))
      return false;
  }
  return true;
}

static bool isRefuted(RuleId First, RuleId Second, Variant &After) {
  Context &Ctx = After.Ctx;
  return !forEachPeak(
      Ctx.clauses(First), Ctx.clauses(Second), Mirrors::Drop, Ctx.Logic, [&](Peak &&ThePeak) {
        return !After.Refute.refute(ThePeak, Ctx.WorkShares.moderate(), Refuter::Fork::AtPeak);
      });
}

bool RepairCheck::bringsNoConflict(const Conflict::Repair &Change, Variant &After) {
  // An invariant or a rule takes no step away, so every join remains.
  if (Change.Form == RepairKind::AddInvariant)
    return true;
  const OverlappingRules All = overlappingRules(After.index(), After.Ctx);
  return All.Complete && std::all_of(All.Pairs.begin(), All.Pairs.end(), [&](RulePair Pair) {
           const bool IsNew = Pair.second == Ctx.Source.Rules.size();
           if (!IsNew && (Change.Form == RepairKind::AddRule || Conflicting.contains(Pair)))
             return true;
           if (!IsNew) {
             const std::optional<std::set<RuleId>> &Used = joinOf(Pair);
             if (!Used)
               return !isRefuted(Pair.first, Pair.second, After);
             if (!Used->contains(Change.Target))
               return true;
           }
           Cases Leaves;
           return closes(Pair.first, Pair.second, After.Ctx, After.index(), Leaves);
         });
}

bool RepairCheck::mayBeConfluent(Variant &After) const {
  const auto Closes = [&After](RulePair Pair) {
    Cases Leaves;
    return closes(Pair.first, Pair.second, After.Ctx, After.index(), Leaves);
  };
  bool May = false;
  Ctx.attempt(Ctx.WorkShares.repair(), [&] {
    May = After.Ctx.unmodelled(allRules(After.Source)).empty() &&
          std::all_of(Conflicting.begin(), Conflicting.end(), Closes) &&
          std::all_of(Undecided.begin(), Undecided.end(), Closes);
  });
  return May;
}

bool RepairCheck::passes(Conflict::Repair &Change, const Conflict &Found) {
  std::optional<Program> Changed = changedBy(Change, Ctx);
  if (!Changed || !keepsOtherRules(Change, *Changed))
    return false;
  Changed->Declared.AssumeConfluent = false;
  Variant After(std::move(*Changed), Ctx);
  checkInvariants(After.Ctx, After.Refute, Witnesses::None);
  if (!Disabled)
    Disabled = countDisabled(Ctx);
  Cases Leaves;
  if (After.Ctx.UnprovedInvariants.size() > Ctx.UnprovedInvariants.size() ||
      countDisabled(After.Ctx) > *Disabled ||
      (Change.Form == RepairKind::AddRule && !lastRuleEnds(After)) ||
      !closes(Found.First, Found.Second, After.Ctx, After.index(), Leaves) ||
      !bringsNoConflict(Change, After) ||
      (Change.Form != RepairKind::AddInvariant && !keepsExamples(After)))
    return false;

  // Rules that loop, or that are not monotonic, can conflict without an open peak. Only a proof
  // shows that such a conflict has ended.
  const bool NeedsProof = Found.Why == Conflict::Evidence::Answers ||
                          openPeaks(Found.First, Found.Second, 1, Ctx, Index).empty();
  if (mayBeConfluent(After)) {
    const ConfluenceResult Now =
        checkConfluence(After.Ctx, After.Refute, Ctx.Config.Allowed, nullptr);
    const auto IsSpent = [](const Obstacle &O) {
      const Limit *Reached = std::get_if<Limit>(&O.Why);
      return Reached != nullptr && *Reached == Limit::Work;
    };
    if (!Now.Conflicts.empty() || std::any_of(Now.Obstacles.begin(), Now.Obstacles.end(), IsSpent))
      return false;
    Change.ProvesProgram = Now.Proved.has_value();
  }
  Ctx.Work.spend(1); // This throws if a task above has stopped at the end of the budget.
  return Change.ProvesProgram || !NeedsProof;
}

} // namespace chrconf
