#include "analysis/proof/Criteria.h"

#include "analysis/proof/Ranking.h"

namespace chrconf {

namespace {

using Outcome = std::variant<Proof, Obstacle>;

class Prover {
public:
  Prover(Context &Ctx, const Rules &Members, Cases &Joined)
      : Ctx(Ctx), Members(Members), Joined(Joined), Terminates(Ctx),
        MarkedInductive(marked(Part::Inductive)), MarkedCoinductive(marked(Part::Coinductive)) {}

  Outcome prove(Criterion Allowed) {
    const bool AllCoinductive =
        Allowed == Criterion::Strong || Allowed == Criterion::StronglyDecreasing;
    if ((AllCoinductive && !MarkedInductive.empty()) ||
        (Allowed == Criterion::Local && !MarkedCoinductive.empty()))
      return hint("partition", AllCoinductive ? MarkedInductive : MarkedCoinductive);
    if (!Terminates.prove(MarkedInductive))
      return Obstacle{.Form = Obstacle::Kind::NotTerminating, .Rules = MarkedInductive};

    switch (Allowed) {
    case Criterion::Local:
      return local();
    case Criterion::Strong:
      return conclude(Criterion::Strong, uniform(1));
    case Criterion::StronglyDecreasing:
      return decreasing(Allowed, {{}}, Members);
    case Criterion::Decreasing:
      return decreasing();
    default:
      return automatic();
    }
  }

private:
  Rules marked(Part Wanted) const {
    Rules Found = Members;
    std::erase_if(Found, [&](RuleId Id) { return Ctx.rule(Id).Hint != Wanted; });
    return Found;
  }
  std::vector<uint32_t> uniform(uint32_t Rank) const { return std::vector(Members.size(), Rank); }
  static Obstacle hint(const char *Kind, Rules Concerned) {
    return {.Form = Obstacle::Kind::Hint, .Rules = std::move(Concerned), .Detail = Kind};
  }

  bool hasOrderHint() const {
    return std::any_of(Ctx.Source.Orders.begin(), Ctx.Source.Orders.end(), [&](const Rules &Chain) {
      return std::count_if(Chain.begin(), Chain.end(), [&](RuleId Id) {
               return std::binary_search(Members.begin(), Members.end(), Id);
             }) > 1;
    });
  }

  bool neverTerminates(RuleId Id) const {
    const Patterns &Clauses = Ctx.clauses(Id);
    return std::any_of(Clauses.begin(), Clauses.end(),
                       [](const Pattern &C) { return C.isPropagation() && !C.alwaysFails(); });
  }

  bool terminates(const Rules &Set) {
    bool Proved = false;
    Ctx.Work.attempt(Ctx.Work.left() / 4, [&] { Proved = Terminates.prove(Set).has_value(); });
    return Proved;
  }

  bool allTerminate() {
    return MarkedCoinductive.empty() &&
           std::none_of(Members.begin(), Members.end(),
                        [this](RuleId Id) {
                          return neverTerminates(Id) && Ctx.rule(Id).Hint != Part::Inductive;
                        }) &&
           terminates(Members);
  }

  /// Newman's lemma: termination, and a join for each peak.
  Outcome local() {
    if (!allTerminate())
      return Obstacle{.Form = Obstacle::Kind::NotTerminating, .Rules = Members};
    return conclude(Criterion::Local, uniform(0));
  }

  bool joinsInOneStep() {
    return std::all_of(Joined.begin(), Joined.end(), [this](Case &C) {
      if (!C.Closing.fits(oneStep()))
        if (std::optional<Join> Short = C.Search->find(oneStep(), Ctx.Config.MaxStates))
          C.Closing = std::move(*Short);
      return C.Closing.fits(oneStep());
    });
  }

  Outcome automatic() {
    const bool Unhinted = MarkedInductive.empty() && !hasOrderHint();
    if (Unhinted && Joined.empty())
      return conclude(Criterion::Strong, uniform(1));
    if (allTerminate())
      return local();
    if (Unhinted && joinsInOneStep())
      return conclude(Criterion::Strong, uniform(1));
    return decreasing();
  }

  /// As many rules as can be shown to terminate together, those that shrink the state first.
  Rules largeInductivePart(const Rules &Coinductive) {
    Rules Candidates;
    std::set_difference(Members.begin(), Members.end(), Coinductive.begin(), Coinductive.end(),
                        std::back_inserter(Candidates));
    if (terminates(Candidates))
      return Candidates;
    std::stable_sort(Candidates.begin(), Candidates.end(), [this](RuleId A, RuleId B) {
      return addedAtoms(Ctx.rule(A)).size() + Ctx.rule(B).Removed.size() <
             addedAtoms(Ctx.rule(B)).size() + Ctx.rule(A).Removed.size();
    });
    Rules Chosen = MarkedInductive;
    Ctx.Work.attempt(Ctx.Work.left() / 4, [&] {
      for (const RuleId Id : Candidates) {
        Rules Larger = Chosen;
        Larger.insert(std::lower_bound(Larger.begin(), Larger.end(), Id), Id);
        if (Ctx.rule(Id).Hint != Part::Inductive && Terminates.prove(Larger))
          Chosen = std::move(Larger);
      }
    });
    return Chosen;
  }

  Outcome decreasing() {
    Rules Coinductive = Members;
    std::erase_if(Coinductive, [this](RuleId Id) {
      const Part Hint = Ctx.rule(Id).Hint;
      return Hint == Part::Inductive ||
             (Hint == Part::Unspecified && !neverTerminates(Id) && terminates({Id}));
    });
    return decreasing(Criterion::Decreasing, {largeInductivePart(Coinductive), MarkedInductive},
                      Coinductive);
  }

  /// Tries each of \p Starts as the rules that are inductive from the outset.
  Outcome decreasing(Criterion By, const std::vector<Rules> &Starts, const Rules &Coinductive) {
    RankingOutcome Found;
    std::optional<LimitReached> Stopped;
    for (const Effort Spend : {Effort::moderate(Ctx.Config), Effort::full(Ctx.Config)}) {
      for (const Rules &Inductive : Starts) {
        Stopped = Ctx.Work.attempt(Ctx.Work.left() / 4, [&] {
          Found =
              findRanking(Ctx, Members, Joined, Terminates, {Inductive, Coinductive, Spend.Visits});
        });
        if (Found.Ranks)
          return conclude(By, *Found.Ranks);
      }
    }
    if (Stopped && Found.Culprit == nullptr)
      return limitObstacle(Stopped->Limit);
    Obstacle Failure{.Form = Obstacle::Kind::NotDecreasing};
    if (hasOrderHint())
      Failure = hint("order", {});
    else if (!MarkedInductive.empty() || !MarkedCoinductive.empty())
      Failure = hint("partition", {});
    if (Found.Culprit != nullptr) {
      Failure.Peak = Found.Culprit->describe(true);
      Failure.Rules = {Failure.Peak->First, Failure.Peak->Second};
    }
    return Failure;
  }

  /// Checks the conditions of the rule-decreasingness theorem, of which local confluence is the
  /// case of no coinductive rule, and strong confluence that of a single rank.
  Outcome conclude(Criterion By, std::vector<uint32_t> Ranks) {
    Rules Inductive;
    for (size_t I = 0; I < Members.size(); ++I)
      if (Ranks[I] == 0)
        Inductive.push_back(Members[I]);
    const std::optional<TerminationProof> &Argument = Terminates.prove(Inductive);
    if (!Argument)
      return Obstacle{.Form = Obstacle::Kind::NotTerminating, .Rules = Inductive};
    if (!isDecreasing(Joined, Members, Ranks))
      return Obstacle{.Form = Obstacle::Kind::NotDecreasing};
    Proof Out{By, Members, std::move(Ranks), Argument->Levels, Argument->Assumed};
    for (const Case &C : Joined)
      Out.Diagrams.push_back(C.describe(Ctx.Config.Diagrams));
    return Out;
  }

  Context &Ctx;
  const Rules &Members;
  Cases &Joined;
  Termination Terminates;
  Rules MarkedInductive;
  Rules MarkedCoinductive;
};

} // namespace

std::variant<Proof, Obstacle> applyCriteria(Context &Ctx, const Rules &Members, Cases &Joined,
                                            Criterion Allowed) {
  return Prover(Ctx, Members, Joined).prove(Allowed);
}

} // namespace chrconf
