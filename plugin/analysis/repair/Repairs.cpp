#include "analysis/repair/Repairs.h"

#include "analysis/repair/Inference.h"
#include "analysis/repair/Proposals.h"
#include "analysis/repair/RepairCheck.h"

namespace chrconf {

static Conflict::Repair asRepair(const Restriction &Member) {
  return {.Form = Conflict::Repair::Kind::AddInvariant, .NewInvariant = Member.Never};
}

/// The member of \p Inferred that is enough to end \p Found, if that is an invariant; or null.
static const Restriction *loneCause(const Conflict &Found, const Contract &Inferred) {
  const Contract::Cause *Why = Inferred.causeOf(Found.First, Found.Second);
  if (Why == nullptr || Why->Members.size() != 1)
    return nullptr;
  const Restriction &Member = Inferred.Members[Why->Members.front()];
  return Member.Form != Restriction::Kind::Mode ? &Member : nullptr;
}

static void repair(Conflict &Found, const Contract &Inferred, const Intent &Author,
                   RepairCheck &Check, Context &Ctx, const RuleIndex &Index) {
  using Kind = Conflict::Repair::Kind;
  std::vector<Conflict::Repair> Proposals = proposeRepairs(Found, Author, Ctx, Index);
  const auto IsInvariant = [](const Conflict::Repair &R) { return R.Form == Kind::AddInvariant; };
  if (Inferred.ProvesProgram) {
    std::erase_if(Proposals, IsInvariant);
  } else if (const Restriction *Member = loneCause(Found, Inferred)) {
    const auto IsGuard = [](const Conflict::Repair &R) { return R.Form == Kind::AddGuard; };
    Proposals.insert(std::find_if_not(Proposals.begin(), Proposals.end(), IsGuard),
                     asRepair(*Member));
  }
  for (Conflict::Repair &Change : Proposals) {
    if (!Found.Repairs.empty() && Found.Repairs.back().Form == Change.Form)
      continue;
    Ctx.attempt(Ctx.WorkShares.repair(), [&] {
      if (Check.passes(Change, Found))
        Found.Repairs.push_back(std::move(Change));
    });
  }
}

void addRepairs(Result &Out, Context &Ctx) {
  if (Out.Conflicts.empty())
    return;
  const Intent Author(Ctx);
  Ctx.attempt(Ctx.WorkShares.contract(), [&] { inferContract(Out, Author, Ctx); });
  const Contract &Inferred = Out.Inferred;
  for (Conflict &Found : Out.Conflicts) {
    // A contract of one invariant is also a repair of each conflict.
    if (const Restriction *Member = loneCause(Found, Inferred);
        Member != nullptr && Inferred.ProvesProgram && Inferred.Members.size() == 1)
      Found.Repairs.emplace_back(asRepair(*Member)).ProvesProgram = true;
  }

  Ctx.attempt(Ctx.WorkShares.singleRepairs(), [&] {
    const RuleIndex Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work);
    RepairCheck Check(Out, Ctx, Index);
    for (size_t I = 0; I < Out.Conflicts.size() && Ctx.Work.left() > 0; ++I) {
      Conflict &Found = Out.Conflicts[I];
      if (Ctx.Source.allowsConflict(Found.First, Found.Second))
        continue;
      Ctx.attempt(Ctx.WorkShares.conflictToRepair(Out.Conflicts.size() - I),
                  [&] { repair(Found, Inferred, Author, Check, Ctx, Index); });
      std::stable_partition(Found.Repairs.begin(), Found.Repairs.end(),
                            std::mem_fn(&Conflict::Repair::ProvesProgram));
    }
  });
}

} // namespace chrconf
