#include "analysis/proof/RuleLabels.h"

#include "analysis/proof/Ranking.h"

namespace chrconf {

RuleLabels::RuleLabels(Context &Ctx, const RuleIds &Members, Cases &Joined, const Levelling *Levels)
    : Ctx(Ctx), Members(Members), Joined(Joined), Terminates(Ctx, Levels),
      MarkedInductive(marked(Part::Inductive)), MarkedCoinductive(marked(Part::Coinductive)) {}

RuleIds RuleLabels::marked(Part Wanted) const {
  RuleIds Found = Members;
  std::erase_if(Found, [&](RuleId Id) { return Ctx.rule(Id).Hint != Wanted; });
  return Found;
}

std::optional<Obstacle> RuleLabels::checkMarks(Criterion Allowed) {
  const bool AllCoinductive =
      Allowed == Criterion::Strong || Allowed == Criterion::StronglyDecreasing;
  if ((AllCoinductive && !MarkedInductive.empty()) ||
      (Allowed == Criterion::Local && !MarkedCoinductive.empty()))
    return Obstacle{Obstacle::FailedHint::Partition,
                    AllCoinductive ? MarkedInductive : MarkedCoinductive};
  if (!Terminates.prove(MarkedInductive))
    return Obstacle{Obstacle::NotTerminating{}, MarkedInductive};
  return std::nullopt;
}

bool RuleLabels::hasOrderHint() const {
  return std::any_of(Ctx.Source.Declared.Orders.begin(), Ctx.Source.Declared.Orders.end(),
                     [&](const RuleIds &Chain) {
                       return std::count_if(Chain.begin(), Chain.end(), [&](RuleId Id) {
                                return std::binary_search(Members.begin(), Members.end(), Id);
                              }) > 1;
                     });
}

bool RuleLabels::neverTerminates(RuleId Id) const {
  const PreparedClauses &Clauses = Ctx.clauses(Id);
  return std::any_of(Clauses.begin(), Clauses.end(),
                     [](const PreparedClause &C) { return C.isPropagation() && !C.alwaysFails(); });
}

bool RuleLabels::terminates(const RuleIds &Set) {
  bool Proved = false;
  Ctx.attempt(Ctx.WorkShares.termination(), [&] { Proved = Terminates.prove(Set).has_value(); });
  return Proved;
}

bool RuleLabels::allTerminate() {
  return MarkedCoinductive.empty() &&
         std::none_of(Members.begin(), Members.end(),
                      [this](RuleId Id) {
                        return neverTerminates(Id) && Ctx.rule(Id).Hint != Part::Inductive;
                      }) &&
         terminates(Members);
}

CriterionResult RuleLabels::withoutPeaks() {
  if (!Joined.empty())
    return {};
  return conclude(Criterion::Strong, std::vector<uint32_t>(Members.size(), 1));
}

CriterionResult RuleLabels::local() {
  if (!allTerminate())
    return Obstacle{Obstacle::NotTerminating{}, Members};
  return conclude(Criterion::Local, std::vector<uint32_t>(Members.size(), 0));
}

bool RuleLabels::joinsInOneStep() {
  return std::all_of(Joined.begin(), Joined.end(), [this](Case &C) {
    if (!C.Closing.fits(oneStep()))
      if (std::optional<Join> Short = C.Search->find(oneStep(), Ctx.Config.MaxStates))
        C.Closing = std::move(*Short);
    return C.Closing.fits(oneStep());
  });
}

CriterionResult RuleLabels::strong() {
  if (!joinsInOneStep())
    return {};
  return conclude(Criterion::Strong, std::vector<uint32_t>(Members.size(), 1));
}

CriterionResult RuleLabels::stronglyDecreasing() {
  return rank(Criterion::StronglyDecreasing, {{}}, Members);
}

/// As many rules as can be shown to terminate together, those that shrink the state first.
RuleIds RuleLabels::largeInductivePart(const RuleIds &Coinductive) {
  RuleIds Candidates;
  std::set_difference(Members.begin(), Members.end(), Coinductive.begin(), Coinductive.end(),
                      std::back_inserter(Candidates));
  if (terminates(Candidates))
    return Candidates;
  std::stable_sort(Candidates.begin(), Candidates.end(), [this](RuleId A, RuleId B) {
    return addedAtoms(Ctx.rule(A)).size() + Ctx.rule(B).Removed.size() <
           addedAtoms(Ctx.rule(B)).size() + Ctx.rule(A).Removed.size();
  });
  RuleIds Chosen = MarkedInductive;
  Ctx.attempt(Ctx.WorkShares.inductivePart(), [&] {
    for (const RuleId Id : Candidates) {
      RuleIds Larger = Chosen;
      Larger.insert(std::lower_bound(Larger.begin(), Larger.end(), Id), Id);
      if (Ctx.rule(Id).Hint != Part::Inductive && Terminates.prove(Larger))
        Chosen = std::move(Larger);
    }
  });
  return Chosen;
}

CriterionResult RuleLabels::decreasing() {
  RuleIds Coinductive = Members;
  std::erase_if(Coinductive, [this](RuleId Id) {
    const Part Hint = Ctx.rule(Id).Hint;
    return Hint == Part::Inductive ||
           (Hint == Part::Unspecified && !neverTerminates(Id) && terminates({Id}));
  });
  return rank(Criterion::Decreasing, {largeInductivePart(Coinductive), MarkedInductive},
              Coinductive);
}

/// Tries each of \p Starts as the rules that are inductive from the outset.
CriterionResult RuleLabels::rank(Criterion By, const std::vector<RuleIds> &Starts,
                                 const RuleIds &Coinductive) {
  RankingResult Found;
  std::optional<Limit> Stopped;
  for (const Effort Limits : {Ctx.WorkShares.moderate(), Ctx.WorkShares.full()}) {
    for (const RuleIds &Inductive : Starts) {
      Stopped = Ctx.attempt(Ctx.WorkShares.ranking(), [&] {
        Found =
            findRanking(Ctx, Members, Joined, Terminates, {Inductive, Coinductive, Limits.Visits});
      });
      if (Found.Ranks)
        return conclude(By, *Found.Ranks);
    }
  }
  if (Stopped && Found.FailedCase == nullptr)
    return Obstacle{*Stopped};
  Obstacle Failure{Obstacle::NotDecreasing{}};
  if (hasOrderHint())
    Failure.Why = Obstacle::FailedHint::Order;
  else if (!MarkedInductive.empty() || !MarkedCoinductive.empty())
    Failure.Why = Obstacle::FailedHint::Partition;
  if (Found.FailedCase != nullptr) {
    Failure.Peak = Found.FailedCase->describe(true);
    Failure.Rules = {Failure.Peak->First, Failure.Peak->Second};
  }
  return Failure;
}

/// Checks the conditions of the rule-decreasingness theorem, of which local confluence is the
/// case of no coinductive rule, and strong confluence that of a single rank.
CriterionResult RuleLabels::conclude(Criterion By, std::vector<uint32_t> Ranks) {
  RuleIds Inductive;
  for (size_t I = 0; I < Members.size(); ++I)
    if (Ranks[I] == 0)
      Inductive.push_back(Members[I]);
  const std::optional<TerminationProof> &Argument = Terminates.prove(Inductive);
  if (!Argument)
    return Obstacle{Obstacle::NotTerminating{}, Inductive};
  if (!isDecreasing(Joined, Members, Ranks))
    return Obstacle{Obstacle::NotDecreasing{}};
  Proof::ByDiagrams Out{std::move(Ranks), Argument->Levels, Argument->Assumed};
  for (const Case &C : Joined)
    Out.Diagrams.push_back(C.describe(Ctx.Config.Diagrams));
  return Proof{By, Members, std::move(Out)};
}

} // namespace chrconf
