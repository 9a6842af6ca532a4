#include "analysis/Group.h"

#include "analysis/proof/Criteria.h"
#include "analysis/proof/Grades.h"
#include "analysis/proof/Obstacles.h"
#include "analysis/proof/Rivals.h"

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

  Findings run() {
    if (const auto Stopped = Ctx.Work.attempt(Ctx.Work.left(), [this] { search(); });
        Stopped && Found.Obstacles.empty())
      Found.Obstacles.push_back(limitObstacle(Stopped->Limit));
    if (Found.Proved)
      return std::move(Found);
    for (Pair &P : Pairs) {
      // The rounds may have ended before they came to this pair.
      if (!P.Listed && !P.Stuck && !Found.Conflicts.empty())
        P.Stuck = limitObstacle("work", {P.First, P.Second});
      if (!P.Refuted && P.Stuck)
        Found.Obstacles.push_back(std::move(*P.Stuck));
      describe(P.Closed);
      if (P.Shown)
        Found.Diagrams.push_back(std::move(*P.Shown));
    }
    describe(Joined);
    return std::move(Found);
  }

private:
  struct Pair {
    RuleId First;
    RuleId Second;
    bool Listed = false; ///< Each of its peaks is in `Closed` or in `Open`.
    bool Refuted = false;
    size_t Peaks = 0;
    Cases Closed;
    std::vector<Peak> Open;
    std::optional<Obstacle> Stuck; ///< From the last round.
    std::optional<Diagram> Shown;  ///< An open case, if diagrams are wanted.

    bool isClosed() const { return Listed && Open.empty() && !Refuted; }
  };

  void search() {
    const Rivals All = rivals(Index, Ctx);
    for (const auto &[First, Second] : All.Pairs)
      Pairs.push_back({First, Second});
    if (!All.Complete)
      Found.Obstacles.push_back(limitObstacle("max-peaks"));
    MayProve &= All.Complete;
    const auto Left = [this](uint64_t Parts) { return Ctx.Work.left() / Parts; };
    round(Effort::quick(Ctx.Config), Left(2));
    // Once the verdict is known, the rest is only a search for further conflicts.
    round(Effort::moderate(Ctx.Config),
          Found.Conflicts.empty() ? Left(2) : std::min(Left(2), Ctx.share(8)));
    LastRound = true;
    if (!hasUnexpectedConflict())
      round(Effort::full(Ctx.Config), Left(2));
    if (MayProve && std::all_of(Pairs.begin(), Pairs.end(), std::mem_fn(&Pair::isClosed)))
      conclude();
    if (!Found.Proved && Found.Conflicts.empty() && Refute != nullptr)
      Ctx.Work.attempt(Ctx.share(8), [this] { lookDeeper(); });
  }

  bool hasUnexpectedConflict() const {
    return std::any_of(Found.Conflicts.begin(), Found.Conflicts.end(), [this](const Conflict &C) {
      return !Ctx.Source.allowsConflict(C.First, C.Second);
    });
  }

  void round(const Effort &Spend, uint64_t Units) {
    std::vector<Pair *> Pending;
    for (Pair &P : Pairs)
      if (!P.Refuted && !P.isClosed())
        Pending.push_back(&P);
    Ctx.Work.attempt(Units, [&] {
      for (size_t I = 0; I < Pending.size(); ++I) {
        Pair &P = *Pending[I];
        std::optional<Obstacle> Before = std::exchange(P.Stuck, {});
        const uint64_t Slice = std::max(Ctx.Work.fairShare(Pending.size() - I), 2 * Spend.Units);
        const auto Stopped = Ctx.Work.attempt(Slice, [&] { attack(P, Spend); });
        if (!P.Stuck && !P.isClosed() && Before)
          P.Stuck = std::move(Before);
        else if (!P.Stuck && Stopped)
          P.Stuck = limitObstacle(Stopped->Limit, {P.First, P.Second});
      }
    });
  }

  void attack(Pair &P, const Effort &Spend) {
    Ctx.Work.spend(10);
    if (P.Listed) {
      for (auto Top = P.Open.begin(); Top != P.Open.end() && !P.Refuted;)
        Top = attack(P, *Top, Spend) ? P.Open.erase(Top) : Top + 1;
      return;
    }
    Peaks -= std::exchange(P.Peaks, 0);
    P.Closed.clear();
    P.Open.clear();
    P.Listed = forEachPeak(Ctx.clauses(P.First), Ctx.clauses(P.Second), Mirrors::Drop, Ctx.Logic,
                           [&](Peak &&Top) {
                             ++P.Peaks;
                             if (++Peaks > Ctx.Config.MaxPeaks)
                               throw LimitReached{"max-peaks"};
                             if (!attack(P, Top, Spend))
                               P.Open.push_back(std::move(Top));
                             return !P.Refuted;
                           });
  }

  bool refute(Pair &P, const Peak &Top, const Effort &Spend) {
    std::optional<Conflict> Counterexample;
    if (Refute != nullptr)
      Ctx.Work.attempt(std::min(Spend.Units, Ctx.Work.left() / 2),
                       [&] { Counterexample = Refute->refute(Top, Spend, Refuter::Blame::Peak); });
    if (Counterexample)
      Found.Conflicts.push_back(std::move(*Counterexample));
    return P.Refuted = Counterexample.has_value();
  }

  /// Returns whether \p Top is closed.
  bool attack(Pair &P, const Peak &Top, const Effort &Spend) {
    // Running a few queries costs less than splitting cases.
    const bool Splits = Spend.Splits > 0;
    if ((Splits && refute(P, Top, Spend)) || Doomed)
      return false;
    Cases Leaves;
    bool Closed = false;
    const uint64_t GivenUp = Ctx.Logic.timesGivenUp();
    const Shape Joins = Allowed == Criterion::Strong ? oneStep() : anySteps();
    const auto Stopped = Ctx.Work.attempt(std::min(Spend.Units, Ctx.Work.left() / 2), [&] {
      Closed = CaseAnalysis(Ctx, Index, Joins, Spend).close(Top, Leaves);
    });
    if (Closed) {
      for (Case &Leaf : Leaves)
        P.Closed.push_back(std::move(Leaf));
      return true;
    }
    Doomed = LastRound;
    if (Stopped)
      Leaves.push_back({Top});
    const Case &Open = Leaves.back();
    if (Ctx.Config.Diagrams)
      P.Shown = Open.describe(true);
    if ((!Splits || !Open.Top.Case.empty()) && refute(P, Open.Top, Spend))
      return false;
    if (!P.Stuck && Top.isModelled()) {
      P.Stuck = obstacleFor(Open, Ctx, Allowed == Criterion::Strong ? Allowed : Criterion::Auto);
      if (Stopped || Ctx.Logic.timesGivenUp() != GivenUp) {
        P.Stuck->Form = Obstacle::Kind::Limit;
        P.Stuck->Detail = Stopped ? Stopped->Limit : "solver-budget";
      }
    }
    return false;
  }

  void conclude() {
    for (Pair &P : Pairs) {
      for (Case &Leaf : P.Closed)
        Joined.push_back(std::move(Leaf));
      P.Closed.clear();
      P.Shown.reset();
    }
    const auto Stopped = Ctx.Work.attempt(Ctx.Work.left() / 4 * 3, [this] {
      auto Outcome = applyCriteria(Ctx, Index.members(), Joined, Allowed);
      if (Proof *Complete = std::get_if<Proof>(&Outcome))
        Found.Proved = std::move(*Complete);
      else
        Found.Obstacles.push_back(std::get<Obstacle>(std::move(Outcome)));
    });
    if (Stopped)
      Found.Obstacles.push_back(limitObstacle(Stopped->Limit));
    if (!Found.Proved && Allowed == Criterion::Auto)
      Ctx.Work.attempt(Ctx.Work.left() / 2, [this] {
        Found.Proved = proveByGrades(Ctx, Index, rivals(Index, Ctx).Pairs);
      });
    if (Found.Proved)
      Found.Obstacles.clear();
  }

  /// Tries each of \p Count sources of a counterexample in turn, until one gives it.
  template <typename Fn>
  void tryEach(size_t Count, Fn Source) {
    std::optional<Conflict> Counterexample;
    for (size_t I = 0; I < Count && Found.Conflicts.empty(); ++I) {
      Ctx.Work.attempt(Ctx.Work.fairShare(Count - I), [&] { Counterexample = Source(I); });
      if (Counterexample)
        Found.Conflicts.push_back(std::move(*Counterexample));
    }
  }

  /// Looks for a conflict that no single peak shows.
  void lookDeeper() {
    Effort Spend = Effort::moderate(Ctx.Config);
    Spend.Instances = 8;
    Rules Sensitive = Index.members();
    std::erase_if(Sensitive, [this](RuleId Id) { return Ctx.isModelled(Id); });
    Ctx.Work.attempt(Ctx.Work.left() / 2, [&] {
      tryEach(Sensitive.size(),
              [&](size_t I) { return Refute->refuteByBinding(Sensitive[I], Spend); });
    });
    tryEach(Pairs.size(), [&](size_t I) {
      std::optional<Conflict> Counterexample;
      forEachPeak(Ctx.clauses(Pairs[I].First), Ctx.clauses(Pairs[I].Second), Mirrors::Drop,
                  Ctx.Logic, [&](Peak &&Top) {
                    Counterexample = Refute->refute(Top, Spend, Refuter::Blame::Anything);
                    return !Counterexample;
                  });
      return Counterexample;
    });
    for (const Conflict &C : Found.Conflicts) {
      for (Pair &P : Pairs)
        P.Refuted |= P.First == C.First && P.Second == C.Second;
      if (MayProve) // Why no theorem applied is now plain.
        Found.Obstacles.clear();
    }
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
  bool LastRound = false;
  bool Doomed = false; ///< A peak has withstood the last round, so no other join matters.
  std::deque<Pair> Pairs;
  size_t Peaks = 0;
  Cases Joined;
  Findings Found;
};

} // namespace

Findings checkGroup(Context &Ctx, const Rules &Members, Criterion Allowed, Refuter *Refute) {
  return GroupCheck(Ctx, Members, Allowed, Refute).run();
}

} // namespace chrconf
