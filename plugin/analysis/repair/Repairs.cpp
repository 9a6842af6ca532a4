#include "analysis/repair/Repairs.h"

#include "analysis/Confluence.h"
#include "analysis/Invariants.h"
#include "analysis/repair/Proposals.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

using Repair = Conflict::Repair;

Program extended(Program Source, const Repair &Change) {
  switch (Change.Form) {
  case Repair::Kind::AddGuard:
    Source.Rules[Change.Target].Guard = allOf({Source.Rules[Change.Target].Guard, Change.Guard});
    break;
  case Repair::Kind::AddInvariant:
    Source.Declared.Invariants.push_back(Change.NewInvariant);
    break;
  case Repair::Kind::AddRule:
    Source.Rules.push_back(Change.NewRule);
    break;
  }
  return Source;
}

/// The program that the user gets by pasting \p Change; none if that is an error.
std::optional<Program> changed(const Program &Source, const Repair &Change, Budget &Work) {
  if (!Source.FrontEnd.Reader)
    return extended(Source, Change);
  Work.spend(Source.FrontEnd.Reader->size());
  std::shared_ptr<const Program> Read;
  if (Change.Form == Repair::Kind::AddGuard)
    Read = Source.FrontEnd.Reader->withGuard(Source.Rules[Change.Target], Change.Guard);
  else if (Change.Form == Repair::Kind::AddRule)
    Read = Source.FrontEnd.Reader->withRule(Change.NewRule);
  else
    Read = Source.FrontEnd.Reader->withInvariant(Change.NewInvariant);
  return Read ? std::optional(*Read) : std::nullopt;
}

/// How many rules can fire in no state that the invariants allow.
size_t countDisabled(Context &Ctx) {
  size_t Count = 0;
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id) {
    const PreparedClauses &Clauses = Ctx.clauses(Id);
    Count += std::all_of(Clauses.begin(), Clauses.end(), [&Ctx](const PreparedClause &C) {
      if (Ctx.Forbidden.empty())
        return false;
      const std::optional<Peak> Alone = mostGeneralStep(C, Ctx.Logic);
      return !Alone || isExcluded(Alone->Ancestor, Ctx.Forbidden, Ctx.Logic);
    });
  }
  return Count;
}

bool closesPeaks(const Conflict &Found, Context &Ctx, const RuleIndex &Index) {
  CaseAnalysis Analysis(Ctx, Index, anySteps(), Ctx.WorkShares.moderate());
  return forEachPeak(Ctx.clauses(Found.First), Ctx.clauses(Found.Second), Mirrors::Drop, Ctx.Logic,
                     [&Analysis](Peak &&ThePeak) {
                       Cases Leaves;
                       return Analysis.close(std::move(ThePeak), Leaves);
                     });
}

/// Whether \p Change ends \p Found, brings no new conflict, and disables no rule.
bool check(Repair &Change, const Conflict &Found, const std::vector<Conflict> &All,
           Context &Before) {
  for (const Rule &R : Before.Source.Rules)
    Before.Work.spend(200 + 8 * sizeOf(R));
  std::optional<Program> Source = changed(Before.Source, Change, Before.Work);
  if (!Source)
    return false;
  Source->Declared.AssumeConfluent = false;
  Context Ctx(*Source, Before);
  Refuter Refute(Ctx);
  checkInvariants(Ctx, Refute, Witnesses::None);
  if (Ctx.UnprovedInvariants.size() > Before.UnprovedInvariants.size() ||
      countDisabled(Ctx) > countDisabled(Before) ||
      !closesPeaks(Found, Ctx, Refute.Applier.index()))
    return false;
  const ConfluenceResult After = checkConfluence(Ctx, Refute, Ctx.Config.Allowed, nullptr);
  Change.ProvesProgram = After.Proved.has_value();
  Ctx.Work.spend(1);
  return std::all_of(After.Conflicts.begin(), After.Conflicts.end(), [&](const Conflict &Now) {
    return std::any_of(All.begin(), All.end(), [&](const Conflict &Old) {
      return &Old != &Found && Old.First == Now.First && Old.Second == Now.Second;
    });
  });
}

} // namespace

void addRepairs(std::vector<Conflict> &Conflicts, Context &Ctx) {
  const RuleIndex Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work);
  for (size_t I = 0; I < Conflicts.size() && Ctx.Work.left() > 0; ++I) {
    Conflict &Found = Conflicts[I];
    if (Ctx.Source.allowsConflict(Found.First, Found.Second))
      continue;
    Ctx.attempt(Ctx.WorkShares.conflictToRepair(Conflicts.size() - I), [&] {
      std::vector<Repair> Proposals = proposeRepairs(Found, Ctx, Index);
      for (Repair &Change : Proposals) {
        if (!Found.Repairs.empty() && Found.Repairs.back().Form == Change.Form)
          continue;
        Ctx.attempt(Ctx.WorkShares.repair(), [&] {
          if (check(Change, Found, Conflicts, Ctx))
            Found.Repairs.push_back(std::move(Change));
        });
      }
    });
    std::stable_partition(Found.Repairs.begin(), Found.Repairs.end(),
                          std::mem_fn(&Repair::ProvesProgram));
  }
}

} // namespace chrconf
