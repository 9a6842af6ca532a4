#include "analysis/order/Remedies.h"

#include "analysis/order/Examples.h"
#include "analysis/order/Inputs.h"

#include <set>

namespace chrconf {

namespace {

/// Tries changed premises on the queries near one that shows a fault.
class RemedyCheck {
public:
  RemedyCheck(const Terms &Query, Explorer &Search) : Query(Query), Search(Search) {}

  /// Whether no query nearby still shows \p Cause.
  bool ends(const Signature &Cause, const Premises &Changed) {
    return holdsNearby(Changed, Prober::Careful, [&](const Prober::Report &Found) {
      if (!Found.Split || Found.Split->OnlyListOrder)
        return Changed.RuleOrder.empty() || !Found.Endless;
      const std::optional<ExplainedDivergence> Still = explain(*Found.Split, Search.Runs);
      if (!Still)
        return true;
      // A declaration answers for one cause, and a move for all at its rules.
      const RuleIds &Rules = Still->Cause.Rules;
      if (Changed.RuleOrder.empty())
        return Still->Cause != Cause;
      return std::find_first_of(Rules.begin(), Rules.end(), Cause.Rules.begin(),
                                Cause.Rules.end()) == Rules.end();
    });
  }

  bool endsLoop(const Premises &Changed) {
    return Search.Probe.outcomeOf({Query, {}, Changed.RuleOrder}) &&
           holdsNearby(Changed, Prober::Brief,
                       [](const Prober::Report &Found) { return !Found.Endless; });
  }

  /// Whether each rule that the query fires, and each of \p Also, can still fire.
  bool keepsRulesAlive(const Premises &Changed, const RuleIds &Also) {
    constexpr size_t TriesForARule = 24;
    std::set<RuleId> Wanted(Also.begin(), Also.end());
    for (const Run::Firing &Step : Search.Runs.run({Query}).Firings)
      Wanted.insert(Step.Rule);
    std::erase_if(Wanted, [this](RuleId Id) { return !Search.Runs.hasFired(Id); });
    const auto Try = [&](const Terms &Next) {
      if (Search.Probe.admits(Next, Changed))
        for (const Run::Firing &Step : Search.Runs.run({Next, {}, Changed.RuleOrder}).Firings)
          Wanted.erase(Step.Rule);
    };
    Try(Query);
    for (size_t I = 0; I < Search.Queries.corpus().size() && !Wanted.empty(); ++I)
      Try(Search.Queries.corpus()[I]);
    while (!Wanted.empty()) {
      const RuleId Id = *Wanted.begin();
      for (size_t Count = 0; Wanted.contains(Id); ++Count) {
        if (Count == TriesForARule)
          return false;
        Try(Search.Queries.aimAt(Id));
      }
    }
    return true;
  }

  bool keepsExamples(const RuleIds &RuleOrder) {
    const std::vector<Example> &All = Search.Ctx.Source.Declared.Examples;
    return std::all_of(All.begin(), All.end(), [&](const Example &Stated) {
      const auto Holds = [&](const RuleIds &Order) {
        return givesExpected(Stated, Search.Runs.run({Stated.Query, {}, Order}), Search.Ctx);
      };
      return Holds(RuleOrder) || !Holds({});
    });
  }

private:
  template <typename Fn>
  bool holdsNearby(const Premises &Changed, Prober::Effort Limits, Fn IsFine) {
    constexpr size_t Variations = 40;
    for (size_t Count = 0; Count < Variations; ++Count) {
      Terms Next = Count == 0 ? Query : Search.Queries.vary(Query);
      if (Count > Variations / 2)
        Next = Search.Queries.vary(Next);
      if (Search.Words.oddness(Next) <= Search.Words.oddness(Query) &&
          Search.Probe.admits(Next, Changed) && !IsFine(Search.Probe.probe(Next, Changed, Limits)))
        return false;
    }
    return true;
  }

  const Terms &Query;
  Explorer &Search;
};

/// Whether an author might declare \p Unique. A rule for two atoms that it forbids says otherwise,
/// and so does an unknown among its arguments, which a binding could make equal.
bool isPlausible(const Key &Unique, const Explorer &Search) {
  const auto IsUnknown = [&](size_t I) {
    return Search.Words.ModeOf.of(Unique.Constraint, I) == ArgumentMode::Unknown;
  };
  const std::vector<Rule> &Rules = Search.Ctx.Source.Rules;
  return std::none_of(Unique.Arguments.begin(), Unique.Arguments.end(), IsUnknown) &&
         std::all_of(Rules.begin(), Rules.end(),
                     [&Unique](const Rule &R) { return Unique.holdsIn(R.heads()); });
}

/// The keys that two atoms of \p Query break, those with more arguments first.
std::vector<Key> brokenKeys(const Terms &Query, const Signature &Cause, const Explorer &Search) {
  std::vector<Key> Found;
  const auto Add = [&](const Key &Unique) {
    if (std::find(Found.begin(), Found.end(), Unique) == Found.end() && isPlausible(Unique, Search))
      Found.push_back(Unique);
  };
  for (auto A = Query.begin(); A != Query.end(); ++A) {
    for (auto B = Query.begin(); B != A; ++B) {
      if (Symbol(*A) != *B)
        continue;
      Key Agreeing{*A};
      for (size_t I = 0; I < A->arity(); ++I)
        if (A->arg(I) == B->arg(I) && (I == 0 || Search.Words.ModeOf.isJoined(*A, I)))
          Agreeing.Arguments.push_back(I);
      // That a command comes only once is no key.
      if (Agreeing.Arguments.empty() && contains(Search.Given.Inputs.Commands, *A))
        continue;
      for (Add(Agreeing); Agreeing.Arguments.size() > 1; Add(Agreeing))
        Agreeing.Arguments.pop_back();
    }
  }
  std::stable_partition(Found.begin(), Found.end(),
                        [&Cause](const Key &Unique) { return Unique.Constraint == Cause.About; });
  return Found;
}

RuleIds usersOf(const Symbol &Constraint, const Program &Source) {
  RuleIds Users = allRules(Source);
  std::erase_if(Users,
                [&](RuleId Id) { return countOf(Constraint, Source.Rules[Id].heads()) == 0; });
  return Users;
}

/// Whether the rules themselves make two atoms that \p Unique forbids.
bool isBrokenByRules(const Key &Unique, const Premises &Changed, Explorer &Search) {
  for (const Terms &Query : Search.Queries.corpus())
    if (countOf(Unique.Constraint, Query) != 0 && Search.Probe.admits(Query, Changed))
      for (const Run::Answer &Final : Search.Runs.run({Query}).Answers)
        if (!Unique.holdsIn(Final.Store))
          return true;
  return false;
}

bool isAdded(const Symbol &Fact, const Program &Source) {
  const RuleIds All = allRules(Source);
  return std::any_of(All.begin(), All.end(),
                     [&](RuleId Id) { return contains(addedBy(Source, Id), Fact); });
}

/// Whether \p Fact is used like an event: each rule that sees it uses it up, and none adds it.
bool isEvent(const Symbol &Fact, const Program &Source) {
  return !isAdded(Fact, Source) &&
         std::none_of(Source.Rules.begin(), Source.Rules.end(),
                      [&Fact](const Rule &R) { return countOf(Fact, R.Kept) != 0; });
}

/// The sets of facts that might be commands, the likeliest first.
std::vector<Symbols> possibleCommands(const Divergence &Split, bool OnlyEvents,
                                      const Explorer &Search) {
  const Terms &Query = Split.First.Query;
  Symbols Events;
  Symbols Swapped;
  for (const Symbol &Fact : Search.Given.Inputs.Facts) {
    for (size_t I = 0; I < Query.size(); ++I)
      if (Fact == Query[I] && Query[I] != Split.Second.Query[I] && !contains(Swapped, Fact))
        Swapped.push_back(Fact);
    if ((contains(Swapped, Fact) || (Fact.Arity == 0 && countOf(Fact, Query) != 0)) &&
        isEvent(Fact, Search.Ctx.Source))
      Events.push_back(Fact);
  }
  std::vector<Symbols> Sets;
  if (std::find_first_of(Events.begin(), Events.end(), Swapped.begin(), Swapped.end()) !=
      Events.end())
    Sets.push_back(Events);
  // Of two others, the one with fewer arguments is more like a trigger. What rules add is state.
  std::stable_sort(Swapped.begin(), Swapped.end(),
                   [](const Symbol &A, const Symbol &B) { return A.Arity < B.Arity; });
  for (const Symbol &Fact : Swapped)
    if (!OnlyEvents && Swapped.size() > 1 && Events != Symbols{Fact} &&
        (Fact.Arity == 0 || !isAdded(Fact, Search.Ctx.Source)))
      Sets.push_back({Fact});
  return Sets;
}

RuleIds orderAfter(const Remedy::MoveRule &Move, const Program &Source) {
  RuleIds Order = allRules(Source);
  std::rotate(Order.begin() + Move.Before, Order.begin() + Move.Moved,
              Order.begin() + Move.Moved + 1);
  return Order;
}

/// The rules that an active atom tries in another order after \p Move.
RuleIds rulesPassed(const Remedy::MoveRule &Move) {
  RuleIds Passed;
  for (RuleId Id = Move.Before; Id <= Move.Moved; ++Id)
    Passed.push_back(Id);
  return Passed;
}

} // namespace

std::optional<Key> keyAgainst(const Divergence &Split, const Signature &Cause, Explorer &Search) {
  RemedyCheck Check(Split.First.Query, Search);
  const std::vector<Terms> &Authored = Search.Words.Authored;
  for (const Key &Unique : brokenKeys(Split.First.Query, Cause, Search)) {
    Premises Changed = Search.Given;
    Changed.Keys.push_back(Unique);
    if (std::all_of(Authored.begin(), Authored.end(),
                    [&Unique](const Terms &Query) { return Unique.holdsIn(Query); }) &&
        Check.ends(Cause, Changed) && !isBrokenByRules(Unique, Changed, Search) &&
        Check.keepsRulesAlive(Changed, usersOf(Unique.Constraint, Search.Ctx.Source)))
      return Unique;
  }
  return std::nullopt;
}

std::vector<Remedy> otherRemedies(const Divergence &Split, const Signature &Cause, bool HasKey,
                                  Explorer &Search) {
  Context &Ctx = Search.Ctx;
  RemedyCheck Check(Split.First.Query, Search);
  std::vector<Remedy> Found;
  Ctx.attempt(Ctx.WorkShares.remedy(), [&] {
    for (const Symbols &Commands : possibleCommands(Split, HasKey, Search)) {
      Premises Changed = Search.Given;
      InputSet &Inputs = Changed.Inputs;
      std::erase_if(Inputs.Facts, [&](const Symbol &Fact) { return contains(Commands, Fact); });
      Inputs.Commands.insert(Inputs.Commands.end(), Commands.begin(), Commands.end());
      if (Check.ends(Cause, Changed))
        return Found.push_back({Remedy::DeclareInputs{Inputs, Commands}});
    }
  });
  const Remedy::MoveRule Move{Cause.Rules.back(), Cause.Rules.front()};
  if (Move.Moved == Move.Before || Ctx.rule(Move.Moved).Module != Ctx.rule(Move.Before).Module)
    return Found;
  Ctx.attempt(Ctx.WorkShares.remedy(), [&] {
    Premises Changed = Search.Given;
    Changed.RuleOrder = orderAfter(Move, Ctx.Source);
    if (Check.ends(Cause, Changed) && Check.keepsRulesAlive(Changed, rulesPassed(Move)) &&
        Check.keepsExamples(Changed.RuleOrder))
      Found.push_back({Move});
  });
  return Found;
}

std::optional<Remedy> moveThatEnds(const Terms &Query, const RuleIds &Cycle, Explorer &Search) {
  const Program &Source = Search.Ctx.Source;
  RemedyCheck Check(Query, Search);
  Terms InCycle;
  for (const RuleId Id : Cycle)
    for (const Term &Head : Source.Rules[Id].heads())
      InCycle.push_back(Head);
  // Only a rule that removes an atom of the cycle can stop it.
  for (RuleId Later = Cycle.front() + 1; Later < Source.Rules.size(); ++Later) {
    const Rule &Stopper = Source.Rules[Later];
    Search.Ctx.Work.spend(InCycle.size());
    if (std::none_of(Stopper.Removed.begin(), Stopper.Removed.end(),
                     [&](const Term &Head) { return countOf(Head, InCycle) != 0; }))
      continue;
    const Remedy::MoveRule Move{Later, Cycle.front()};
    Premises Changed = Search.Given;
    Changed.RuleOrder = orderAfter(Move, Source);
    if (Check.endsLoop(Changed) && Check.keepsRulesAlive(Changed, Cycle) &&
        Check.keepsExamples(Changed.RuleOrder))
      return Remedy{Move};
  }
  return std::nullopt;
}

} // namespace chrconf
