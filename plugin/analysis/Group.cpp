#include "analysis/Group.h"

#include "analysis/proof/Criteria.h"
#include "analysis/proof/Obstacles.h"
#include "analysis/refute/DeepSearch.h"

#include <utility>

namespace chrconf {

namespace {

class GroupCheck {
public:
  GroupCheck(Context &Ctx, const Rules &Members, Criterion Allowed, Refuter *Refute)
      : Ctx(Ctx), Index(Ctx.Source, Members, Ctx.Work), Allowed(Allowed), Refute(Refute) {
    Found.Obstacles = Ctx.unmodelled(Members);
    // With `criterion=modular`, only counterexamples are wanted here.
    MayProve = Found.Obstacles.empty() && Allowed != Criterion::Modular;
  }

  ConfluenceResult run() {
    if (const auto Stopped = Ctx.attempt(Ctx.Plan.rest("peaks"), [this] { search(); });
        Stopped && Found.Obstacles.empty())
      Found.Obstacles.push_back({*Stopped});
    if (Found.Proved)
      return std::move(Found);
    for (Pair &P : Pairs) {
      // The rounds may have ended before they came to this pair.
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

  struct Pair {
    RuleId First;
    RuleId Second;
    bool Listed = false; ///< Each of its peaks is in `Closed` or in `Open`.
    bool Refuted = false;
    size_t Peaks = 0;
    Cases Closed;
    std::vector<Peak> Open;
    std::optional<Obstacle> Obstruction; ///< From the last round.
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

    const Shares &Plan = Ctx.Plan;
    round(Plan.quick(), Plan.round(Plan.quick()));
    round(Plan.moderate(), Found.Conflicts.empty() ? Plan.round(Plan.moderate())
                                                   : Plan.roundAfterAConflict(Plan.moderate()));
    Joining = JoinPolicy::UntilOneFails;
    if (!hasUnexpectedConflict())
      round(Plan.full(), Plan.round(Plan.full()));

    if (MayProve && std::all_of(Pairs.begin(), Pairs.end(), std::mem_fn(&Pair::isClosed)))
      conclude(All.Pairs);
    if (!Found.Proved && Found.Conflicts.empty() && Refute != nullptr)
      searchDeeper(All.Pairs);
  }

  bool hasUnexpectedConflict() const {
    return std::any_of(Found.Conflicts.begin(), Found.Conflicts.end(), [this](const Conflict &C) {
      return !Ctx.Source.allowsConflict(C.First, C.Second);
    });
  }

  void round(const Effort &Spend, Share Allowance) {
    std::vector<Pair *> Pending;
    for (Pair &P : Pairs)
      if (!P.Refuted && !P.isClosed())
        Pending.push_back(&P);
    Ctx.attempt(Allowance, [&] {
      for (size_t I = 0; I < Pending.size(); ++I) {
        Pair &P = *Pending[I];
        std::optional<Obstacle> Before = std::exchange(P.Obstruction, {});
        const auto Stopped =
            Ctx.attempt(Ctx.Plan.pair(Pending.size() - I, Spend), [&] { decide(P, Spend); });
        if (!P.Obstruction && !P.isClosed() && Before)
          P.Obstruction = std::move(Before);
        else if (!P.Obstruction && Stopped)
          P.Obstruction = Obstacle{*Stopped, {P.First, P.Second}};
      }
    });
  }

  void decide(Pair &P, const Effort &Spend) {
    Ctx.Work.spend(10);
    if (P.Listed) {
      for (auto Top = P.Open.begin(); Top != P.Open.end() && !P.Refuted;)
        Top = decide(P, *Top, Spend) ? P.Open.erase(Top) : Top + 1;
      return;
    }
    Peaks -= std::exchange(P.Peaks, 0);
    P.Closed.clear();
    P.Open.clear();
    P.Listed = forEachPeak(Ctx.clauses(P.First), Ctx.clauses(P.Second), Mirrors::Drop, Ctx.Logic,
                           [&](Peak &&Top) {
                             ++P.Peaks;
                             if (++Peaks > Ctx.Config.MaxPeaks)
                               throw LimitReached{Limit::MaxPeaks};
                             if (!decide(P, Top, Spend))
                               P.Open.push_back(std::move(Top));
                             return !P.Refuted;
                           });
  }

  bool refute(Pair &P, const Peak &Top, const Effort &Spend) {
    std::optional<Conflict> Counterexample;
    if (Refute != nullptr)
      Ctx.attempt(Ctx.Plan.refutation(Spend),
                  [&] { Counterexample = Refute->refute(Top, Spend, Refuter::Fork::AtPeak); });
    if (Counterexample)
      Found.Conflicts.push_back(std::move(*Counterexample));
    return P.Refuted = Counterexample.has_value();
  }

  /// Returns whether \p Top is closed.
  bool decide(Pair &P, const Peak &Top, const Effort &Spend) {
    // Running a few queries costs less than splitting cases.
    const bool Splits = Spend.Splits > 0;
    if ((Splits && refute(P, Top, Spend)) || Joining == JoinPolicy::None)
      return false;
    Cases Leaves;
    bool Closed = false;
    const uint64_t GivenUp = Ctx.Logic.timesGivenUp();
    const Shape Joins = Allowed == Criterion::Strong ? oneStep() : anySteps();
    const auto Stopped = Ctx.attempt(Ctx.Plan.join(Spend), [&] {
      Closed = CaseAnalysis(Ctx, Index, Joins, Spend).close(Top, Leaves);
    });
    if (Closed) {
      for (Case &Leaf : Leaves)
        P.Closed.push_back(std::move(Leaf));
      return true;
    }
    if (Joining == JoinPolicy::UntilOneFails)
      Joining = JoinPolicy::None;
    if (Stopped)
      Leaves.push_back({Top});
    const Case &Open = Leaves.back();
    if (Ctx.Config.Diagrams)
      P.OpenCase = Open.describe(true);
    if ((!Splits || !Open.Top.Case.empty()) && refute(P, Open.Top, Spend))
      return false;
    if (!P.Obstruction && Top.isModelled()) {
      P.Obstruction =
          obstacleFor(Open, Ctx, Allowed == Criterion::Strong ? Allowed : Criterion::Auto);
      if (Stopped || Ctx.Logic.timesGivenUp() != GivenUp)
        P.Obstruction->Why = Stopped.value_or(Limit::SolverBudget);
    }
    return false;
  }

  void conclude(const RulePairs &Overlapping) {
    for (Pair &P : Pairs) {
      for (Case &Leaf : P.Closed)
        Joined.push_back(std::move(Leaf));
      P.Closed.clear();
      P.OpenCase.reset();
    }
    Outcome Best = applyCriteria(Ctx, Index, Overlapping, Joined, Allowed);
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
    for (Pair &P : Pairs)
      P.Refuted |= P.First == Counterexample->First && P.Second == Counterexample->Second;
    Found.Conflicts.push_back(std::move(*Counterexample));
    if (MayProve) // The conflict explains why no criterion applied.
      Found.Obstacles.clear();
  }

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
  std::deque<Pair> Pairs;
  size_t Peaks = 0;
  Cases Joined;
  ConfluenceResult Found;
};

} // namespace

ConfluenceResult checkGroup(Context &Ctx, const Rules &Members, Criterion Allowed,
                            Refuter *Refute) {
  return GroupCheck(Ctx, Members, Allowed, Refute).run();
}

} // namespace chrconf
