#include "analysis/order/CauseList.h"

#include "analysis/order/queries/Simplify.h"

namespace chrconf {

/// Whether \p Cause has been seen in a divergence that makes at least as good a witness.
bool CauseList::isKnown(const Signature &Cause, const Divergence &Split) const {
  const size_t Oddness = Search.Words.oddness(Split.First.Query);
  return std::any_of(Seen.begin(), Seen.end(), [&](const Sighting &Old) {
    return Old.Cause == Cause && Old.OnlyListOrder <= Split.OnlyListOrder &&
           Old.ByChoice <= Split.isByChoice() && Old.Oddness <= Oddness;
  });
}

Divergence CauseList::shrunk(Divergence Split) {
  Context &Ctx = Search.Ctx;
  const auto Improves = [&](const Terms &Query, Prober::Effort Limits) {
    if (!Search.Probe.admits(Query, Search.Given))
      return false;
    const std::optional<Divergence> Found = Search.Probe.probe(Query, Search.Given, Limits).Split;
    if (!Found || Found->OnlyListOrder != Split.OnlyListOrder ||
        Found->isByChoice() > Split.isByChoice())
      return false;
    Split = *Found;
    return true;
  };
  Ctx.attempt(Ctx.WorkShares.witness(), [&] {
    simplifyQuery(Split.First.Query, Search.Words,
                  [&](const Terms &Query) { return Improves(Query, Prober::Careful); });
    // Two orders are a better witness than a choice, since the user can run both.
    if (Split.isByChoice())
      Improves(Terms(Split.First.Query), Prober::Thorough);
  });
  Ctx.attempt(Ctx.WorkShares.witness(), [&] { Split = Search.Probe.narrowed(Split); });
  return Split;
}

bool CauseList::add(const Divergence &Split) {
  const auto Note = [this](const Signature &Cause, const Divergence &Like) {
    Seen.push_back(
        {Cause, Like.isByChoice(), Like.OnlyListOrder, Search.Words.oddness(Like.First.Query)});
  };
  // Shrinking is dear, so the cause is first looked for in the query as it is.
  const std::optional<ExplainedDivergence> Rough = explain(Split, Search.Runs);
  if (!Rough || isKnown(Rough->Cause, Split))
    return false;
  const Divergence Small = shrunk(Split);
  std::optional<ExplainedDivergence> Found = explain(Small, Search.Runs);
  const bool IsNew = Found && !isKnown(Found->Cause, Small);
  Note(Rough->Cause, Split);
  if (!IsNew)
    return false;
  Note(Found->Cause, Small);
  record(Small, std::move(*Found));
  return true;
}

template <typename Change>
static Change *remedyOf(OrderWitness &Found) {
  for (Remedy &Way : Found.Remedies)
    if (Change *Wanted = std::get_if<Change>(&Way.Change))
      return Wanted;
  return nullptr;
}

/// The entry that \p Found has a rule in common with. An intended conflict stands only for itself.
CauseList::Entry *CauseList::related(const OrderWitness &Found) {
  const auto IsAllowed = [this](const OrderWitness &Some) {
    return Search.Ctx.Source.allowsConflict(Some.Rules.front(), Some.Rules.back());
  };
  for (Entry &Old : Entries) {
    const auto Shares = [&Found](const RuleIds &Rules) {
      return std::find_first_of(Rules.begin(), Rules.end(), Found.Rules.begin(),
                                Found.Rules.end()) != Rules.end();
    };
    if (IsAllowed(Found) || IsAllowed(Old.Witness)
            ? Old.Witness.Rules == Found.Rules
            : Shares(Old.Witness.Rules) ||
                  (Shares(Old.Witness.AlsoAffected) && !Old.Witness.OnlyListOrder))
      return &Old;
  }
  return nullptr;
}

/// The entry that offers commands under which \p Split's query has one result.
CauseList::Entry *CauseList::endedByItsCommands(const Divergence &Split) {
  for (Entry &Old : Entries) {
    const auto *Commands = remedyOf<Remedy::DeclareInputs>(Old.Witness);
    if (Commands != nullptr && !Split.isByChoice() &&
        !Search.Probe.probe(Split.First.Query, {Commands->Inputs}, Prober::Thorough).Split)
      return &Old;
  }
  return nullptr;
}

/// Replaces the runs of \p Found by two that show the same, the first of which has its facts as
/// they are declared.
void CauseList::showInNaturalOrder(const Divergence &Split, ExplainedDivergence &Found) {
  const Trial Natural{inNaturalOrder(Split.First.Query, Search.Given.Inputs, Search.Ctx.Source)};
  const std::optional<Outcome> First = Search.Probe.outcomeOf(Natural);
  if (!First || Split.isByChoice())
    return;
  for (const Terms &Moved : withOneFactMoved(Natural.Query, Search.Given.Inputs)) {
    const std::optional<Outcome> Second = Search.Probe.outcomeOf({Moved});
    if (!Second || Second->from(*First) == Outcome::Difference::None)
      continue;
    std::optional<ExplainedDivergence> Clearer = explain({Natural, {Moved}}, Search.Runs);
    if (Clearer && Clearer->Cause == Found.Cause &&
        Clearer->Witness.OnlyListOrder == Found.Witness.OnlyListOrder) {
      Clearer->Witness.Remedies = std::move(Found.Witness.Remedies);
      Found.Witness = std::move(Clearer->Witness);
      return;
    }
  }
}

static void addAffected(OrderWitness &Into, const RuleIds &Rules) {
  for (const RuleId Id : Rules)
    if (std::count(Into.Rules.begin(), Into.Rules.end(), Id) == 0 &&
        std::count(Into.AlsoAffected.begin(), Into.AlsoAffected.end(), Id) == 0)
      Into.AlsoAffected.insert(
          std::upper_bound(Into.AlsoAffected.begin(), Into.AlsoAffected.end(), Id), Id);
}

/// A propagation is meant to visit all its partners, so a key that leaves it only one mends
/// nothing.
static bool cutsAPropagationShort(const OrderWitness &Found, const Program &Source) {
  const bool InSecond = Found.Why == OrderWitness::Cause::CutoffInFirst;
  if (!InSecond && Found.Why != OrderWitness::Cause::CutoffInSecond)
    return false;
  const std::vector<ShownRun::Firing> &Steps = (InSecond ? Found.Second : Found.First).Firings;
  const uint32_t Missed = *(InSecond ? Found.InSecond : Found.InFirst);
  return Missed < Steps.size() && Source.Rules[Steps[Missed].Rule].isPropagation();
}

void CauseList::record(const Divergence &Split, ExplainedDivergence Found) {
  Context &Ctx = Search.Ctx;
  OrderWitness &Witness = Found.Witness;
  const size_t Oddness = Search.Words.oddness(Split.First.Query);
  Entry *Old = related(Witness);
  const auto Rank = [](const OrderWitness &Some, size_t Odd) {
    return std::tuple(Some.OnlyListOrder, Odd != 0, Some.Form == OrderWitness::Kind::Choice);
  };
  const bool IsBest = Old == nullptr || Rank(Witness, Oddness) < Rank(Old->Witness, Old->Oddness);
  const bool NeedsRemedy = !Witness.OnlyListOrder &&
                           !Ctx.Source.allowsConflict(Witness.Rules.front(), Witness.Rules.back());
  auto *OldKeys = Old == nullptr ? nullptr : remedyOf<Remedy::AddInvariants>(Old->Witness);

  std::optional<Key> Unique;
  if (NeedsRemedy && (IsBest || OldKeys != nullptr) && !cutsAPropagationShort(Witness, Ctx.Source))
    Ctx.attempt(Ctx.WorkShares.remedy(), [&] { Unique = keyAgainst(Split, Found.Cause, Search); });
  if (Entry *Same = NeedsRemedy && !Old && !Unique ? endedByItsCommands(Split) : nullptr)
    return addAffected(Same->Witness, Witness.Rules);
  if (NeedsRemedy && IsBest)
    Witness.Remedies = otherRemedies(Split, Found.Cause, Unique.has_value(), Search);
  // From now on the key is taken as declared, so that what it explains is not reported again.
  if (Unique) {
    Search.Given.Keys.push_back(*Unique);
    Remedy::AddInvariants Keys = OldKeys != nullptr ? *OldKeys : Remedy::AddInvariants();
    Keys.Added.push_back(Unique->asInvariant(Ctx.Source));
    if (IsBest)
      Witness.Remedies.insert(Witness.Remedies.begin(), {std::move(Keys)});
    else
      *OldKeys = std::move(Keys);
  }

  if (IsBest)
    Ctx.attempt(Ctx.WorkShares.witness(), [&] { showInNaturalOrder(Split, Found); });
  if (Old == nullptr) {
    Entries.push_back({std::move(Witness), Oddness});
  } else if (IsBest) {
    if (!Old->Witness.OnlyListOrder) {
      addAffected(Witness, Old->Witness.Rules);
      addAffected(Witness, Old->Witness.AlsoAffected);
    }
    *Old = {std::move(Witness), Oddness};
  } else if (!Witness.OnlyListOrder) {
    addAffected(Old->Witness, Witness.Rules);
  }
}

std::vector<OrderWitness> CauseList::witnesses() const {
  std::vector<OrderWitness> All;
  for (const Entry &Next : Entries)
    All.push_back(Next.Witness);
  std::stable_sort(All.begin(), All.end(),
                   [](const OrderWitness &A, const OrderWitness &B) { return A.Rules < B.Rules; });
  return All;
}

} // namespace chrconf
