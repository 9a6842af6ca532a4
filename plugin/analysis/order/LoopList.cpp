#include "analysis/order/LoopList.h"

#include "analysis/order/Inputs.h"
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

/// The constraints that \p Cycle both matches and adds, so that they keep it going.
static Symbols driversOf(const RuleIds &Cycle, const Program &Source) {
  Symbols Drivers;
  for (const RuleId Adder : Cycle)
    for (const Symbol &Added : addedBy(Source, Adder))
      if (std::any_of(Cycle.begin(), Cycle.end(),
                      [&](RuleId Id) { return countOf(Added, Source.Rules[Id].heads()) != 0; }))
        Drivers.push_back(Added);
  return Drivers;
}

std::optional<size_t> LoopList::indexOf(const RuleIds &Cycle) const {
  const auto Overlap = [](const auto &A, const auto &B) {
    return std::find_first_of(A.begin(), A.end(), B.begin(), B.end()) != A.end();
  };
  const Program &Source = Search.Ctx.Source;
  for (size_t I = 0; I < Loops.size(); ++I)
    if (Overlap(Cycle, Loops[I].Rules) ||
        Overlap(driversOf(Cycle, Source), driversOf(Loops[I].Rules, Source)))
      return I;
  return std::nullopt;
}

bool LoopList::add(Terms Query) {
  Context &Ctx = Search.Ctx;
  const auto Improves = [this](const RuleIds &Cycle, const Terms &Some) {
    const std::optional<size_t> Old = indexOf(Cycle);
    return !Cycle.empty() &&
           (!Old || Search.Words.oddness(Some) < Search.Words.oddness(Loops[*Old].Run.Query) ||
            !Search.Probe.admits(Loops[*Old].Run.Query, Search.Given));
  };
  const std::pair Rough(cycleOf(Search.Runs.run({Query})), Search.Words.oddness(Query));
  if (!Improves(Rough.first, Query) || std::count(Seen.begin(), Seen.end(), Rough) != 0)
    return false;
  Seen.push_back(Rough);

  Ctx.attempt(Ctx.WorkShares.witness(), [&] {
    const auto StillLoops = [&](const Terms &Simpler) {
      const bool Endless = Search.Probe.admits(Simpler, Search.Given) &&
                           Search.Runs.run({Simpler}).How == Run::Ending::Endless;
      Query = Endless ? Simpler : Query;
      return Endless;
    };
    simplifyQuery(Query, Search.Words, Ctx.Work, StillLoops);
    StillLoops(inNaturalOrder(Query, Search.Given.Inputs));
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

std::vector<EndlessRun> LoopList::finish() {
  const std::vector<Key> &Keys = Search.Given.Keys;
  std::erase_if(Loops, [&Keys](const EndlessRun &Loop) {
    return std::any_of(Keys.begin(), Keys.end(),
                       [&Loop](const Key &Unique) { return !Unique.holdsIn(Loop.Run.Query); });
  });
  return std::move(Loops);
}

} // namespace chrconf
