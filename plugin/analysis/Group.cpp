#include "analysis/Group.h"

#include "analysis/proof/Ascent.h"
#include "analysis/proof/Criteria.h"
#include "analysis/proof/Obstacles.h"
#include "analysis/refute/DeepSearch.h"

#include <utility>

namespace chrconf {

namespace {

class GroupCheck {
public:
  GroupCheck(Context &Ctx, const RuleIds &Members, Criterion Allowed, Refuter *Refute)
      : Ctx(Ctx), Index(Ctx.Source, Members, Ctx.Work), Allowed(Allowed), Refute(Refute) {
    Found.Obstacles = Ctx.unmodelled(Members);
    // With `criterion=modular`, only counterexamples are wanted here.
    MayProve = Found.Obstacles.empty() && Allowed != Criterion::Modular;
  }

  ConfluenceResult run() {
    if (const auto Stopped = Ctx.attempt(Ctx.WorkShares.rest("peaks"), [this] { search(); });
        Stopped && Found.Obstacles.empty())
      Found.Obstacles.push_back({*Stopped});
    if (Found.Proved)
      return std::move(Found);
    for (PairProgress &P : Pairs) {
      // The budget may have run out before any round listed this pair's peaks.
      if (!P.Listed && !P.Obstruction && !Found.Conflicts.empty())
        P.Obstruction = Obstacle{Limit::Work, {P.First, P.Second}};
      if (!P.Refuted && P.Obstruction)
        Found.Obstacles.push_back(std::move(*P.Obstruction));
      describe(P.Closed);
      if (P.OpenCase)
        Found.Diagrams.push_back(std::move(*P.OpenCase));
    }
    describe(Joined);
    return std::move(Found);
  }

private:
  /// Which peaks are still worth a search for a join. In the last round, one peak without a join
  /// rules out a proof, so the rest of the work goes to counterexamples.
  enum class JoinPolicy : uint8_t { All, UntilOneFails, None };

  /// Two rules that overlap, and the progress on their critical peaks.
  struct PairProgress {
    RuleId First;
    RuleId Second;
    bool Listed = false; ///< Each of its peaks is in `Closed` or in `Open`.
    bool Refuted = false;
    size_t Peaks = 0;
    Cases Closed;
    std::vector<Peak> Open;
    std::optional<Obstacle> Obstruction; ///< Why the latest round left a peak open.
    std::optional<Diagram> OpenCase;     ///< An open case, if diagrams are wanted.

    bool isClosed() const { return Listed && Open.empty() && !Refuted; }
  };

  void search() {
    const OverlappingRules All = overlappingRules(Index, Ctx);
    for (const auto &[First, Second] : All.Pairs)
      Pairs.push_back({First, Second});
    if (!All.Complete)
      Found.Obstacles.push_back({Limit::MaxPeaks});
    MayProve &= All.Complete;

    const Shares &WorkShares = Ctx.WorkShares;
    round(WorkShares.quick(), WorkShares.round(WorkShares.quick()));
    round(WorkShares.moderate(), Found.Conflicts.empty()
                                     ? WorkShares.round(WorkShares.moderate())
                                     : WorkShares.roundAfterAConflict(WorkShares.moderate()));
    Joining = JoinPolicy::UntilOneFails;
    if (!hasUnexpectedConflict())
      round(WorkShares.full(), WorkShares.round(WorkShares.full()));

    const bool AllJoin =
        MayProve && std::all_of(Pairs.begin(), Pairs.end(), std::mem_fn(&PairProgress::isClosed));
    if (AllJoin)
      conclude(All.Pairs);
    if (!Found.Proved && Found.Conflicts.empty() && Refute != nullptr)
      searchDeeper(All.Pairs);
    // This joins every peak again, so it is left to the programs that nothing else decides.
    if (AllJoin && !Found.Proved && Found.Conflicts.empty() &&
        (Allowed == Criterion::Auto || Allowed == Criterion::BoundedAscent))
      ascend(All.Pairs);
  }

  bool hasUnexpectedConflict() const {
    return std::any_of(Found.Conflicts.begin(), Found.Conflicts.end(), [this](const Conflict &C) {
      return !Ctx.Source.allowsConflict(C.First, C.Second);
    });
  }

  /// Gives each undecided pair one more try, with the effort \p Limits.
  void round(const Effort &Limits, Share Allowance) {
    std::vector<PairProgress *> Pending;
    for (PairProgress &P : Pairs)
      if (!P.Refuted && !P.isClosed())
        Pending.push_back(&P);
    Ctx.attempt(Allowance, [&] {
      for (size_t I = 0; I < Pending.size(); ++I) {
        PairProgress &P = *Pending[I];
        std::optional<Obstacle> Before = std::exchange(P.Obstruction, {});
        const auto Stopped = Ctx.attempt(Ctx.WorkShares.pair(Pending.size() - I, Limits),
                                         [&] { decide(P, Limits); });
        // If this round found no reason of its own, the earlier one says more than "out of budget".
        if (!P.Obstruction && !P.isClosed() && Before)
          P.Obstruction = std::move(Before);
        else if (!P.Obstruction && Stopped)
          P.Obstruction = Obstacle{*Stopped, {P.First, P.Second}};
      }
    });
  }

  /// Tries the open peaks of \p P again, or lists its peaks if no round has finished doing so.
  void decide(PairProgress &P, const Effort &Limits) {
    Ctx.Work.spend(10);
    if (P.Listed) {
      for (auto ThePeak = P.Open.begin(); ThePeak != P.Open.end() && !P.Refuted;)
        ThePeak = decide(P, *ThePeak, Limits) ? P.Open.erase(ThePeak) : ThePeak + 1;
      return;
    }
    Peaks -= std::exchange(P.Peaks, 0);
    P.Closed.clear();
    P.Open.clear();
    P.Listed = forEachPeak(Ctx.clauses(P.First), Ctx.clauses(P.Second), Mirrors::Drop, Ctx.Logic,
                           [&](Peak &&ThePeak) {
                             ++P.Peaks;
                             if (++Peaks > Ctx.Config.MaxPeaks)
                               throw LimitReached{Limit::MaxPeaks};
                             if (!decide(P, ThePeak, Limits))
                               P.Open.push_back(std::move(ThePeak));
                             return !P.Refuted;
                           });
  }

  bool refute(PairProgress &P, const Peak &ThePeak, const Effort &Limits) {
    std::optional<Conflict> Counterexample;
    if (Refute != nullptr)
      Ctx.attempt(Ctx.WorkShares.refutation(Limits),
                  [&] { Counterexample = Refute->refute(ThePeak, Limits, Refuter::Fork::AtPeak); });
    if (Counterexample)
      Found.Conflicts.push_back(std::move(*Counterexample));
    return P.Refuted = Counterexample.has_value();
  }

  /// Looks for a join and for a counterexample. Returns whether \p ThePeak is closed.
  bool decide(PairProgress &P, const Peak &ThePeak, const Effort &Limits) {
    // Running a few queries costs less than splitting cases, so in a round that may split, the
    // search for a counterexample comes first.
    const bool MaySplit = Limits.Splits > 0;
    if ((MaySplit && refute(P, ThePeak, Limits)) || Joining == JoinPolicy::None)
      return false;
    Cases Leaves;
    bool Closed = false;
    const uint64_t GivenUp = Ctx.Logic.timesGivenUp();
    const JoinShape Joins = Allowed == Criterion::Strong ? oneStep() : anySteps();
    const auto Stopped = Ctx.attempt(Ctx.WorkShares.join(Limits), [&] {
      Closed = CaseAnalysis(Ctx, Index, Joins, Limits).close(ThePeak, Leaves);
    });
    if (Closed) {
      for (Case &Leaf : Leaves)
        P.Closed.push_back(std::move(Leaf));
      return true;
    }
    if (Joining == JoinPolicy::UntilOneFails)
      Joining = JoinPolicy::None;
    if (Stopped)
      Leaves.push_back({ThePeak});
    const Case &Open = Leaves.back();
    if (Ctx.Config.Diagrams)
      P.OpenCase = Open.describe(true);
    if ((!MaySplit || !Open.ThePeak.Case.empty()) && refute(P, Open.ThePeak, Limits))
      return false;
    if (!P.Obstruction && ThePeak.isModelled()) {
      P.Obstruction =
          obstacleFor(Open, Ctx, Allowed == Criterion::Strong ? Allowed : Criterion::Auto);
      if (Stopped || Ctx.Logic.timesGivenUp() != GivenUp)
        P.Obstruction->Why = Stopped.value_or(Limit::SolverBudget);
    }
    return false;
  }

  /// Once every peak is closed, looks for a criterion that proves confluence from the joins.
  void conclude(const RulePairs &Overlapping) {
    for (PairProgress &P : Pairs) {
      for (Case &Leaf : P.Closed)
        Joined.push_back(std::move(Leaf));
      P.Closed.clear();
      P.OpenCase.reset();
    }
    CriterionResult Best = applyCriteria(Ctx, Index, Overlapping, Joined, Allowed);
    if (Proof *Complete = std::get_if<Proof>(&Best))
      Found.Proved = std::move(*Complete);
    else
      Found.Obstacles.push_back(std::get<Obstacle>(std::move(Best)));
  }

  void searchDeeper(const RulePairs &Overlapping) {
    std::optional<Conflict> Counterexample =
        findDeepConflict(Ctx, *Refute, Index.members(), Overlapping);
    if (!Counterexample)
      return;
    for (PairProgress &P : Pairs)
      P.Refuted |= P.First == Counterexample->First && P.Second == Counterexample->Second;
    Found.Conflicts.push_back(std::move(*Counterexample));
    if (MayProve) // The conflict explains why no criterion applied, so the obstacles are dropped.
      Found.Obstacles.clear();
  }

  void ascend(const RulePairs &Overlapping) {
    Ctx.attempt(Ctx.WorkShares.ascent(),
                [&] { Found.Proved = proveByAscent(Ctx, Index, Overlapping); });
    if (Found.Proved)
      Found.Obstacles.clear();
  }

  /// Records the diagrams of \p All, if diagrams are wanted.
  void describe(const Cases &All) {
    for (size_t I = 0; I < All.size() && Ctx.Config.Diagrams; ++I)
      Found.Diagrams.push_back(All[I].describe(true));
  }

  Context &Ctx;
  const RuleIndex Index;
  Criterion Allowed;
  Refuter *Refute;
  bool MayProve = false;
  JoinPolicy Joining = JoinPolicy::All;
  std::deque<PairProgress> Pairs;
  size_t Peaks = 0;
  Cases Joined;
  ConfluenceResult Found;
};

} // namespace

ConfluenceResult checkGroup(Context &Ctx, const RuleIds &Members, Criterion Allowed,
                            Refuter *Refute) {
  return GroupCheck(Ctx, Members, Allowed, Refute).run();
}

} // namespace chrconf
