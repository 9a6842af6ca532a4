#include "analysis/DeclaredTypes.h"

#include "analysis/Assumptions.h"
#include "analysis/Confluence.h"
#include "analysis/Invariants.h"
#include "theory/DeclaredTypes.h"

#include <numeric>
#include <set>

namespace chrconf {

/// The argument types that the rules keep, without the help of a declared invariant.
static std::vector<uint32_t> keptTypes(Context &Ctx) {
  Program Plain = Ctx.Source;
  Plain.Declared.Invariants.clear();
  std::vector<uint32_t> Chosen(Plain.Declared.ArgumentTypes.size());
  std::iota(Chosen.begin(), Chosen.end(), 0);
  // The guards that a dropped type gave are not justified, so the others are proved again.
  while (!Chosen.empty()) {
    const Program Typed = withinTypes(Plain, Chosen);
    Context Inner(Typed, Ctx);
    Refuter Refute(Inner);
    checkInvariants(Inner, Refute, Witnesses::None);
    if (Inner.UnprovedInvariants.empty())
      break;
    std::set<uint32_t> Unproved;
    for (const Obstacle &O : Inner.UnprovedInvariants)
      Unproved.insert(Chosen[std::get<Obstacle::UnprovedInvariant>(O.Why).Index]);
    std::erase_if(Chosen, [&Unproved](uint32_t Index) { return Unproved.contains(Index); });
  }
  return Chosen;
}

void proveWithinTypes(Context &Ctx, WorkTrace &Trace, Result &Out) {
  RuleIds All(Ctx.Source.Rules.size());
  std::iota(All.begin(), All.end(), 0);
  if (!Ctx.Source.Modules.empty() || !Ctx.unmodelled(All).empty())
    return;
  const std::vector<uint32_t> Chosen = keptTypes(Ctx);
  if (Chosen.empty())
    return;
  const Program Typed = withinTypes(Ctx.Source, Chosen);
  Context Inner(Typed, Ctx.Config, Ctx.Logic.solver(), Ctx.Work, Trace);
  Refuter Refute(Inner);
  checkInvariants(Inner, Refute, Witnesses::None);
  ConfluenceResult Found = checkConfluence(Inner, Refute, Ctx.Config.Allowed, nullptr);
  if (!Found.Proved)
    return;
  Out.Outcome = Verdict::Confluent;
  Out.Assumptions = assumptionsOf(Found, Inner);
  std::erase_if(Out.Assumptions, [&Ctx](const Assumption &A) {
    return A.Form == Assumption::Kind::Invariant &&
           A.Index >= Ctx.Source.Declared.Invariants.size();
  });
  for (const uint32_t Index : Chosen)
    Out.Assumptions.push_back({Assumption::Kind::DeclaredType, {}, Index});
  Out.Proved = std::move(Found.Proved);
  Out.Obstacles.clear();
  Out.Diagrams = std::move(Found.Diagrams);
}

} // namespace chrconf
