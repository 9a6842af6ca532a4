#include "analysis/order/LoopList.h"

#include "analysis/order/Remedies.h"
#include "analysis/order/queries/Simplify.h"

#include <set>

namespace chrconf {

static RuleIds cycleOf(const Run &Endless) {
  std::set<RuleId> Rules;
  for (size_t I = Endless.CycleStart; I < Endless.Firings.size(); ++I)
    Rules.insert(Endless.Firings[I].Rule);
  return {Rules.begin(), Rules.end()};
}

std::optional<size_t> LoopList::indexOf(const RuleIds &Cycle) const {
  for (size_t I = 0; I < Loops.size(); ++I)
    if (std::find_first_of(Cycle.begin(), Cycle.end(), Loops[I].Rules.begin(),
                           Loops[I].Rules.end()) != Cycle.end())
      return I;
  return std::nullopt;
}

bool LoopList::add(Terms Query) {
  Context &Ctx = Search.Ctx;
  const auto Improves = [this](const RuleIds &Cycle, const Terms &Some) {
    const std::optional<size_t> Old = indexOf(Cycle);
    return !Cycle.empty() &&
           (!Old || Search.Words.oddness(Some) < Search.Words.oddness(Loops[*Old].Run.Query));
  };
  const std::pair Rough(cycleOf(Search.Runs.run({Query})), Search.Words.oddness(Query));
  if (!Improves(Rough.first, Query) || std::count(Seen.begin(), Seen.end(), Rough) != 0)
    return false;
  Seen.push_back(Rough);

  Ctx.attempt(Ctx.WorkShares.witness(), [&] {
    simplifyQuery(Query, Search.Words, [&](const Terms &Simpler) {
      const bool Loops = Search.Probe.admits(Simpler, Search.Given) &&
                         Search.Runs.run({Simpler}).How == Run::Ending::Endless;
      Query = Loops ? Simpler : Query;
      return Loops;
    });
  });
  const Run Done = Search.Runs.run({Query}, RunRequest::Detail::Atoms);
  const RuleIds Cycle = cycleOf(Done);
  if (Done.How != Run::Ending::Endless || !Improves(Cycle, Query))
    return false;

  EndlessRun Found{shownRun(Query, Done, Ctx.Source), Done.CycleStart, Done.Grows, Cycle};
  Ctx.attempt(Ctx.WorkShares.remedy(), [&] {
    if (std::optional<Remedy> Move = moveThatEnds(Query, Cycle, Search))
      Found.Remedies.push_back(std::move(*Move));
  });
  if (const std::optional<size_t> Old = indexOf(Cycle))
    Loops[*Old] = std::move(Found);
  else
    Loops.push_back(std::move(Found));
  return true;
}

} // namespace chrconf
