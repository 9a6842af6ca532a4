#include "analysis/order/CauseList.h"

#include "analysis/order/queries/Simplify.h"

namespace chrconf {

/// Beside odd values, it counts a fact after a command, since most queries give their facts first.
size_t CauseList::oddness(const Divergence &Split) const {
  const Terms &Query = Split.First.Query;
  const auto IsFact = [this](const Term &Atom) {
    return contains(Search.Given.Inputs.Facts, Atom);
  };
  return Search.Words.oddness(Query) +
         (std::is_partitioned(Query.begin(), Query.end(), IsFact) ? 0 : 1);
}

/// Whether \p Cause has been seen in a divergence that makes at least as good a witness.
bool CauseList::isKnown(const Signature &Cause, const Divergence &Split) const {
  const size_t Oddness = oddness(Split);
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
    simplifyQuery(Split.First.Query, Search.Words, Ctx.Work,
                  [&](const Terms &Query) { return Improves(Query, Prober::Careful); });
    Terms FactsFirst = Split.First.Query;
    std::stable_partition(FactsFirst.begin(), FactsFirst.end(), [this](const Term &Atom) {
      return contains(Search.Given.Inputs.Facts, Atom);
    });
    if (FactsFirst != Split.First.Query)
      Improves(withTidyVariables(FactsFirst), Prober::Careful);
    // Two orders are a better witness than a choice, since the user can run both.
    if (Split.isByChoice())
      Improves(Terms(Split.First.Query), Prober::Thorough);
  });
  Ctx.attempt(Ctx.WorkShares.witness(), [&] { Split = Search.Probe.narrowed(Split); });
  return Split;
}

bool CauseList::add(const Divergence &Split) {
  const auto Note = [this](const Signature &Cause, const Divergence &Like) {
    Seen.push_back({Cause, Like.isByChoice(), Like.OnlyListOrder, oddness(Like)});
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

/// Replaces the runs of \p Found by two that show the same, the first of which has its facts as
/// they are declared.
static void showInNaturalOrder(const Divergence &Split, ExplainedDivergence &Found,
                               Explorer &Search) {
  const Trial Natural{inNaturalOrder(Split.First.Query, Search.Given.Inputs)};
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

bool CauseList::isAllowed(const OrderWitness &Found) const {
  return Search.Ctx.Source.allowsConflict(Found.Rules.front(), Found.Rules.back());
}

bool CauseList::isBetter(const Entry &New, const Entry &Old) const {
  const auto Rank = [this](const Entry &Some) {
    return std::tuple(Some.Witness.OnlyListOrder, Some.IsSymmetry, oddness(Some.Split) != 0,
                      Some.Split.isByChoice());
  };
  return Rank(New) < Rank(Old);
}

/// The entry that has the same cause as \p New, if any.
CauseList::Entry *CauseList::related(const Entry &New) {
  const RuleIds &Rules = New.Witness.Rules;
  const auto HasSameCause = [&](const Entry &Old) {
    const RuleIds &Theirs = Old.Witness.Rules;
    // An intended conflict stands only for itself.
    if (isAllowed(New.Witness) || isAllowed(Old.Witness))
      return Theirs == Rules;
    if (Old.IsSymmetry && New.IsSymmetry)
      return true;
    if (std::find_first_of(Theirs.begin(), Theirs.end(), Rules.begin(), Rules.end()) ==
        Theirs.end())
      return false;
    // One warning lists all the keys that a rule lacks. What shows in spite of them is news.
    if (!Old.Keys.empty())
      return !New.Keys.empty() || New.Witness.OnlyListOrder;
    return Theirs == Rules || Old.About == New.About;
  };
  const auto Found = std::find_if(Entries.begin(), Entries.end(), HasSameCause);
  return Found == Entries.end() ? nullptr : &*Found;
}

void CauseList::record(const Divergence &Split, ExplainedDivergence Found) {
  Context &Ctx = Search.Ctx;
  Entry New{Found.Witness, Split, Found.Cause.About, Found.IsSymmetry};
  const bool NeedsRemedy = !New.Witness.OnlyListOrder && !New.IsSymmetry && !isAllowed(New.Witness);
  std::optional<Key> Unique;
  if (NeedsRemedy && !cutsAPropagationShort(New.Witness, Ctx.Source))
    Ctx.attempt(Ctx.WorkShares.remedy(), [&] { Unique = keyAgainst(Split, Found.Cause, Search); });
  if (Unique)
    New.Keys = {*Unique};
  Entry *const Old = related(New);
  // A key is no answer to a cause that shows without breaking it.
  if (Old != nullptr && Old->Keys.empty() && Unique && !Old->Witness.OnlyListOrder &&
      Unique->holdsIn(Old->Split.First.Query))
    return addAffected(Old->Witness, New.Witness.Rules);
  const bool IsBest = Old == nullptr || isBetter(New, *Old);
  if (IsBest) {
    Ctx.attempt(Ctx.WorkShares.witness(), [&] { showInNaturalOrder(Split, Found, Search); });
    New.Witness = std::move(Found.Witness);
    if (NeedsRemedy)
      New.Witness.Remedies = otherRemedies(Split, Found.Cause, Unique.has_value(), Search);
  }

  // From now on the key is taken as declared, so that what it explains is not reported again, and
  // what it does not explain is.
  if (Unique) {
    Search.Given.Keys.push_back(*Unique);
    Seen.clear();
  }
  if (Old == nullptr)
    return Entries.push_back(std::move(New));
  if (IsBest)
    std::swap(*Old, New);
  Old->Keys.insert(Old->Keys.end(), New.Keys.begin(), New.Keys.end());
  if (!New.Witness.OnlyListOrder) {
    addAffected(Old->Witness, New.Witness.Rules);
    addAffected(Old->Witness, New.Witness.AlsoAffected);
  }
}

bool CauseList::remedyEnds(const Entry &Remedied, const Entry &Other) {
  const Terms &Query = Other.Split.First.Query;
  if (std::any_of(Remedied.Keys.begin(), Remedied.Keys.end(),
                  [&Query](const Key &Unique) { return !Unique.holdsIn(Query); }))
    return true;
  for (const Remedy &Way : Remedied.Witness.Remedies) {
    const auto *Declared = std::get_if<Remedy::DeclareInputs>(&Way.Change);
    if (Declared == nullptr || Other.Split.isByChoice())
      continue;
    const Terms &Reordered = Other.Split.Second.Query;
    for (size_t I = 0; I < Query.size(); ++I)
      if (Query[I] != Reordered[I] && contains(Declared->Changed, Query[I]))
        return !Search.Probe.probe(Query, {Declared->Inputs}, Prober::Careful).Split;
  }
  return false;
}

bool CauseList::covers(const Entry &Remedied, const Entry &Other) {
  const auto IsWarning = [this](const Entry &Some) {
    return !Some.Witness.OnlyListOrder && !isAllowed(Some.Witness);
  };
  if (!IsWarning(Remedied) || !IsWarning(Other) || !Other.Keys.empty())
    return false;
  // Where no declaration helps, rules that fight over the same atoms are one matter.
  const bool HasDeclaration = std::any_of(
      Other.Witness.Remedies.begin(), Other.Witness.Remedies.end(),
      [](const Remedy &Way) { return std::holds_alternative<Remedy::DeclareInputs>(Way.Change); });
  return (!HasDeclaration && Remedied.Keys.empty() && Remedied.About == Other.About &&
          !isBetter(Other, Remedied)) ||
         remedyEnds(Remedied, Other);
}

std::vector<OrderWitness> CauseList::finish() {
  std::stable_sort(Entries.begin(), Entries.end(), [](const Entry &A, const Entry &B) {
    return A.Witness.Rules < B.Witness.Rules;
  });
  Search.Ctx.attempt(Search.Ctx.WorkShares.remedy(), [this] {
    for (size_t Last = Entries.size(); Last-- > 0;) {
      const Entry &Other = Entries[Last];
      const auto Same = std::find_if(Entries.begin(), Entries.end(), [&](const Entry &Remedied) {
        return &Remedied != &Other && covers(Remedied, Other);
      });
      if (Same == Entries.end())
        continue;
      addAffected(Same->Witness, Other.Witness.Rules);
      addAffected(Same->Witness, Other.Witness.AlsoAffected);
      Entries.erase(Entries.begin() + static_cast<ptrdiff_t>(Last));
    }
  });

  std::vector<OrderWitness> All;
  for (Entry &Next : Entries) {
    Remedy::AddInvariants Declared;
    for (const Key &Unique : Next.Keys)
      Declared.Added.push_back(Unique.asInvariant(Search.Ctx.Source));
    if (!Declared.Added.empty())
      Next.Witness.Remedies.insert(Next.Witness.Remedies.begin(), {std::move(Declared)});
    All.push_back(std::move(Next.Witness));
  }
  return All;
}

} // namespace chrconf
