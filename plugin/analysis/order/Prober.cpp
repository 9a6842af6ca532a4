#include "analysis/order/Prober.h"

namespace chrconf {

bool Prober::admits(const Terms &Query, const Premises &Given) {
  Runs.context().Work.spend(20 + Query.size() * (10 + Query.size() * Given.Keys.size()));
  return !Query.empty() &&
         std::all_of(Given.Keys.begin(), Given.Keys.end(),
                     [&Query](const Key &Unique) { return Unique.holdsIn(Query); }) &&
         Applier.isQuery(State::initial(Query, {}, static_cast<VarId>(variablesOf(Query).size())));
}

Terms Prober::admitted(const Terms &Query, const Premises &Given) {
  if (Query.empty() || admits(Query, Given))
    return Query;
  Terms Kept;
  for (const Term &Atom : Query) {
    Kept.push_back(Atom);
    if (!admits(withTidyVariables(Kept), Given))
      Kept.pop_back();
  }
  return withTidyVariables(Kept);
}

static std::optional<Outcome> outcomeIfFinished(const Run &Done, Context &Ctx) {
  if (Done.How != Run::Ending::Finished)
    return std::nullopt;
  for (const Run::Answer &Found : Done.Answers)
    for (const Terms *Part : {&Found.Store, &Found.Values})
      for (const Term &T : *Part)
        Ctx.Work.spend(T.size());
  return Outcome(Done, Ctx.Source.dialect());
}

std::optional<Outcome> Prober::outcomeOf(const Trial &Next) {
  return outcomeIfFinished(Runs.run(Next), Runs.context());
}

Prober::Report Prober::probe(const Terms &Query, const Premises &Given, Effort Limits,
                             const Observer &Watch) {
  Report Found;
  std::optional<Outcome> Reference;
  Trial Referent;
  bool HasChoices = false;
  // Returns whether the search is over.
  const auto Try = [&](Trial Next, bool AsEngine) {
    Next.ListsChoices = !Reference && Limits.Choices != 0;
    const Run Done = Runs.run(Next);
    if (AsEngine && Watch)
      Watch(Next.Query, Done);
    if (AsEngine && Done.How == Run::Ending::Endless)
      Found.Endless = Next.Query;
    const std::optional<Outcome> Now = outcomeIfFinished(Done, Runs.context());
    if (!Now) // Other orders of a long run are long too.
      return AsEngine && (Found.Endless || (!Reference && Done.How == Run::Ending::Limit));
    if (!Reference) {
      Reference = Now;
      Referent = Next;
      HasChoices = !Done.Choices.empty();
    }
    const Outcome::Difference How = Now->from(*Reference);
    if (How == Outcome::Difference::Real || (How != Outcome::Difference::None && !Found.Split))
      Found.Split = {Referent, Next, How == Outcome::Difference::ListOrder};
    return How == Outcome::Difference::Real;
  };

  if (Try({Query, {}, Given.RuleOrder}, true) || Limits.Orders == 0)
    return Found;
  Random Rng(hashOf(Query));
  for (Terms &Order : alikeOrders(Query, Given.Inputs, Limits.Orders, Rng))
    if (Try({std::move(Order), {}, Given.RuleOrder}, true))
      return Found;
  for (size_t Seed = 0; HasChoices && Seed < Limits.Choices; ++Seed) {
    const ChoicePlan Plan{.Rest = Seed == 0 ? ChoicePlan::Policy::Last : ChoicePlan::Policy::Random,
                          .Seed = mix(hashOf(Query), Seed)};
    if (Try({Referent.Query, Plan, Given.RuleOrder}, false))
      break;
  }
  return Found;
}

bool Prober::differs(const Outcome &A, const Outcome &B, const Divergence &Like) const {
  return A.from(B) ==
         (Like.OnlyListOrder ? Outcome::Difference::ListOrder : Outcome::Difference::Real);
}

/// Walks from one order to the other by swapping neighbours. Some swap must change the result.
Divergence Prober::toOneSwap(Divergence Split, const Outcome &First) {
  Trial Now = Split.First;
  Trial Last = Now;
  const Terms &Goal = Split.Second.Query;
  for (size_t Place = 0; Place < Goal.size(); ++Place) {
    auto Atom = std::find(Now.Query.begin() + Place, Now.Query.end(), Goal[Place]);
    for (; Atom != Now.Query.begin() + Place; --Atom) {
      std::iter_swap(Atom, Atom - 1);
      const std::optional<Outcome> After = outcomeOf(Now);
      if (After && differs(*After, First, Split))
        return {Last, Now, Split.OnlyListOrder};
      if (After && After->from(First) == Outcome::Difference::None)
        Last = Now;
    }
  }
  return Split;
}

Divergence Prober::toFewestChoices(Divergence Split, const Outcome &First) {
  Trial Other = Split.Second;
  std::vector<uint32_t> Taken;
  for (const Run::Choice &Open : Runs.run(Other).Choices)
    Taken.push_back(Open.Taken);
  const auto Holds = [&](const std::vector<uint32_t> &Choices) {
    Other.Choices = {Choices};
    const std::optional<Outcome> After = outcomeOf(Other);
    if (!After || !differs(*After, First, Split))
      return false;
    Split.Second = Other;
    return true;
  };
  for (size_t Length = 1; Length <= Taken.size(); ++Length)
    if (Taken[Length - 1] != 0 && Holds({Taken.begin(), Taken.begin() + Length}))
      Taken.resize(Length);
  for (size_t I = 0; I + 1 < Taken.size(); ++I)
    if (const uint32_t Old = std::exchange(Taken[I], 0); Old != 0 && !Holds(Taken))
      Taken[I] = Old;
  return Split;
}

Divergence Prober::narrowed(Divergence Split) {
  const std::optional<Outcome> First = outcomeOf(Split.First);
  if (!First)
    return Split;
  return Split.isByChoice() ? toFewestChoices(std::move(Split), *First)
                            : toOneSwap(std::move(Split), *First);
}

} // namespace chrconf
