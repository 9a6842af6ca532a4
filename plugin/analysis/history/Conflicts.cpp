// Runs each instance of a peak to its end under a few schedules, and compares the final stores.
#include "analysis/history/History.h"
#include "analysis/proof/OverlappingRules.h"
#include "analysis/refute/Replay.h"

#include <set>

namespace chrconf {

namespace {

/// One run with a history, and its steps so far.
struct HistoryRun {
  Configuration<HistorySemantics> Now;
  std::vector<Firing> Steps;
};

struct Schedule {
  size_t EagerSteps; ///< Propagation comes first for this many steps, and last after them.
  bool Backwards;    ///< The rules are tried from the last to the first.
};

/// Takes steps until none is left. True if the run then is in a state that is certainly final.
bool finish(HistoryRun &Current, const Schedule &Strategy, RuleApplier &Applier) {
  constexpr size_t MaxGrowth = 16;
  const Context &Ctx = Applier.context();
  const Interpreter<HistorySemantics> WithHistory(Applier);
  const size_t MaxAtoms = Current.Now.Atoms.size() + MaxGrowth;
  // Each step searches the whole history, so a run stays short whatever `max-depth` says.
  const size_t MaxSteps = std::min<size_t>(Ctx.Config.MaxDepth, 4096);
  while (Current.Steps.size() < MaxSteps && Current.Now.Atoms.size() <= MaxAtoms) {
    RuleIds Order = Applier.index().candidates(Current.Now.Atoms);
    if (Strategy.Backwards)
      std::reverse(Order.begin(), Order.end());
    std::stable_partition(Order.begin(), Order.end(), [&](RuleId Id) {
      return Ctx.rule(Id).isPropagation() == (Current.Steps.size() <= Strategy.EagerSteps);
    });
    bool Certain = isExact(Current.Now);
    std::optional<Configuration<HistorySemantics>> Next;
    for (auto Id = Order.begin(); Id != Order.end() && !Next; ++Id)
      WithHistory.forEachStep(Current.Now, *Id, [&](const Firing &Step, auto Reached) {
        Next = std::move(Reached);
        Certain &= Next.has_value();
        if (Next)
          Current.Steps.push_back(Step);
        return !Next;
      });
    if (!Next)
      return Certain;
    Current.Now = std::move(*Next);
  }
  return false;
}

class HistorySearch {
public:
  HistorySearch(Context &Ctx, Refuter &Refute) : Ctx(Ctx), Refute(Refute) {}

  std::vector<Conflict> run() {
    RulePairs Pairs;
    Ctx.attempt(Ctx.WorkShares.rest("overlapping rules"),
                [&] { Pairs = overlappingRules(Refute.Applier.index(), Ctx).Pairs; });
    const auto Propagator = [this](const std::pair<RuleId, RuleId> &Pair) {
      return Ctx.rule(Pair.first).isPropagation() ? Pair.first : Pair.second;
    };
    const auto Propagates = [&](const auto &P) { return Ctx.rule(Propagator(P)).isPropagation(); };
    std::stable_partition(Pairs.begin(), Pairs.end(), Propagates);
    // One fault shows at many peaks, so each propagation rule is reported once. A pair without a
    // propagation rule is tried only while no conflict has been found.
    std::set<RuleId> Reported;
    for (size_t I = 0; I < Pairs.size() && Ctx.Work.left() > 0; ++I) {
      if (Propagates(Pairs[I]) ? Reported.contains(Propagator(Pairs[I])) : !Found.empty())
        continue;
      Ctx.attempt(Ctx.WorkShares.historyPair(Pairs.size() - I), [&] {
        if (!forEachPeak(Ctx.clauses(Pairs[I].first), Ctx.clauses(Pairs[I].second), Mirrors::Drop,
                         Ctx.Logic, [this](Peak &&ThePeak) { return !refute(ThePeak); }))
          Reported.insert(Propagator(Pairs[I]));
      });
    }
    return std::move(Found);
  }

private:
  bool refute(const Peak &ThePeak) {
    const size_t Before = Found.size();
    // With only equality, the most general instance is the one to try.
    const bool Symbolic =
        ThePeak.Ancestor.Constraints.empty() && ThePeak.isModelled() &&
        std::none_of(ThePeak.Ancestor.Globals.begin(), ThePeak.Ancestor.Globals.end(),
                     std::mem_fn(&Term::isGround));
    Refute.Queries.forEach(ThePeak.Ancestor, Symbolic ? 2 : Ctx.WorkShares.quick().Instances,
                           [&](const State &Query) { return !refute(Query, ThePeak); });
    return Found.size() > Before;
  }

  /// The runs from \p Query that start with \p First and reach a final state, at most one for each
  /// schedule.
  std::vector<HistoryRun> finishedRuns(const State &Query, const Firing &First) {
    std::vector<HistoryRun> Ended;
    const auto After = Interpreter<HistorySemantics>(Refute.Applier)
                           .take(Configuration<HistorySemantics>(Query), First);
    if (!After)
      return Ended;
    for (const Schedule Strategy : {Schedule{0, false}, {3, true}})
      if (HistoryRun Rest{*After, {First}}; finish(Rest, Strategy, Refute.Applier))
        Ended.push_back(std::move(Rest));
    return Ended;
  }

  bool refute(const State &Query, const Peak &ThePeak) {
    const std::vector<HistoryRun> Lefts =
        finishedRuns(Query, {ThePeak.First->Rule, ThePeak.LeftMatch.Atoms});
    if (Lefts.empty())
      return false;
    for (const HistoryRun &Right :
         finishedRuns(Query, {ThePeak.Second->Rule, ThePeak.RightMatch.Atoms})) {
      for (const HistoryRun &Left : Lefts) {
        if (mayCoincide(Left.Now, Right.Now, Ctx.Logic))
          continue;
        if (auto Replayed = replayConflict<HistorySemantics>(
                Refute.Applier, Query, Left.Steps, Right.Steps, Conflict::Evidence::FinalStates)) {
          Found.push_back(std::move(*Replayed));
          return true;
        }
      }
    }
    return false;
  }

  Context &Ctx;
  Refuter &Refute;
  std::vector<Conflict> Found;
};

} // namespace

std::vector<Conflict> findHistoryConflicts(Context &Ctx, Refuter &Refute) {
  return HistorySearch(Ctx, Refute).run();
}

} // namespace chrconf
