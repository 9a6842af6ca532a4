#include "Executions.h"

#include "Exploration.h"
#include "Generator.h"
#include "ir/Print.h"

#include <algorithm>

namespace chrconf::property {
namespace {

void expect(bool Holds, const char *Otherwise, const Terms &Query) {
  if (!Holds)
    throw Violation{Otherwise + std::string(", for the query ") + Printer{}.goals(Query)};
}

bool breaksAny(const Configuration &State, const std::vector<Invariant> &All) {
  return std::any_of(All.begin(), All.end(),
                     [&State](const Invariant &Never) { return breaks(State, Never); });
}

/// Wherever a dead rule applies, so does one of the rules that are said to come first.
void checkDeadRules(const Program &Source, const Result &Claimed, const Terms &Query) {
  const auto Applies = [&](RuleId Id) {
    return !steps(Source, Id, Configuration::of(Query), Semantics::Paper).empty();
  };
  for (const Fault &Dead : Claimed.faultsOf(Check::DeadRule))
    expect(!Applies(Dead.Rule) || std::any_of(Dead.Causes.begin(), Dead.Causes.end(), Applies),
           "a dead rule fires", Query);
}

/// The states that follow \p Steps. With a history there may be several, with the same store.
Configurations follow(const Program &Source, const Terms &Query, const Derivation &Steps,
                      Semantics How) {
  Configurations Now = {Configuration::of(Query)};
  expect(!breaksAny(*Now.begin(), Source.Declared.Invariants), "a witness breaks an invariant",
         Query);
  for (const Step &Taken : Steps) {
    const Configuration Shown = Configuration::of(Taken.After, Query);
    Configurations Next;
    for (const Configuration &From : Now)
      Next.merge(steps(Source, Taken.Rule, From, How));
    std::erase_if(Next, [&Shown](const Configuration &C) { return C.withoutHistory() != Shown; });
    expect(!Next.empty(), "a derivation has a wrong step", Query);
    constexpr size_t MaxHistories = 200;
    if (Next.size() > MaxHistories)
      throw OutOfBounds{};
    Now = std::move(Next);
  }
  return Now;
}

void replay(const Program &Source, const Conflict &C) {
  const auto ReachableAfter = [&](const Derivation &Side) {
    return Exploration(Source, *follow(Source, C.Query, Side, Semantics::Paper).begin(),
                       Semantics::Paper);
  };
  const Exploration Left = ReachableAfter(C.Left);
  const Exploration Right = ReachableAfter(C.Right);
  for (const Configuration &State : Left.states())
    expect(!Right.reaches(State), "the two sides of a counterexample meet", C.Query);
}

void replayWithHistory(const Program &Source, const Conflict &C) {
  const auto FinalStore = [&](const Derivation &Side) {
    const Configurations Ends = follow(Source, C.Query, Side, Semantics::History);
    expect(std::any_of(Ends.begin(), Ends.end(),
                       [&](auto &End) { return steps(Source, End, Semantics::History).empty(); }),
           "a history counterexample does not end in a final store", C.Query);
    return Ends.begin()->withoutHistory();
  };
  expect(FinalStore(C.Left) != FinalStore(C.Right), "a history counterexample has one result",
         C.Query);
}

void replayBrokenInvariant(const Program &Source, const Fault &Broken) {
  const Witness &B = Broken.Witnesses.at(0);
  expect(breaks(*follow(Source, B.Query, B.Steps, Semantics::Paper).begin(),
                Source.Declared.Invariants[Broken.Invariant.value()]),
         "a step does not break the invariant", B.Query);
}

void replayLoop(const Program &Source, const Fault &Loop) {
  const Witness &L = Loop.Witnesses.at(0);
  follow(Source, L.Query, L.Steps, Semantics::History);
  expect(Exploration(Source, Configuration::of(L.Query), Semantics::History).finalStores().empty(),
         "a loop can end", L.Query);
}

struct RandomQueries {
  const Program &Source;
  const Result &Claimed;
  const std::vector<Invariant> &Assumed;
  Counts &Seen;
  Configurations Tried = {};

  /// Runs \p Query if it has at least \p Choices first steps. Returns whether it has two results.
  bool diverges(const Terms &Query, size_t Choices) {
    const bool Proved = Claimed.Outcome == Verdict::Confluent;
    const Configuration Start = Configuration::of(Query);
    if (breaksAny(Start, Assumed))
      return false;
    checkDeadRules(Source, Claimed, Query);
    const Configurations First = steps(Source, Start, Semantics::Paper);
    for (const Configuration &Next : First)
      expect(!Proved || !breaksAny(Next, Assumed), "a step breaks an assumed invariant", Query);
    if (First.size() < Choices || !Tried.insert(Start).second)
      return false;

    const Exploration All(Source, Start, Semantics::Paper);
    ++Seen["queries run in every order"];
    Seen["states explored"] += All.states().size();
    for (const Configuration &State : All.states())
      expect(!Proved || !breaksAny(State, Assumed), "a run breaks an assumed invariant", Query);
    if (Claimed.History == Verdict::Confluent)
      expect(Exploration(Source, Start, Semantics::History).finalStores().size() <= 1,
             "the final store is not unique under a history", Query);
    const bool Diverges = All.diverges();
    expect(!Proved || !Diverges, "a confluent program has two results", Query);
    return Diverges;
  }
};

} // namespace

void compareWithRandomQueries(const Program &Source, const Result &Claimed, RandomSource &Rng,
                              Counts &Seen) {
  constexpr size_t MaxDraws = 30;
  constexpr size_t MaxQueries = 6;
  std::vector<Invariant> Assumed =
      Claimed.Proved ? std::vector<Invariant>() : Source.Declared.Invariants;
  for (const Assumption &A : Claimed.Assumptions)
    if (A.Form == Assumption::Kind::Invariant)
      Assumed.push_back(Source.Declared.Invariants[A.Index]);

  RandomQueries Queries{Source, Claimed, Assumed, Seen};
  for (size_t Draw = 0; Draw < MaxDraws && Queries.Tried.size() < MaxQueries; ++Draw) {
    try {
      // All but the last two draws accept only a query with a choice of first steps.
      if (!Queries.diverges(randomQuery(Source, Rng), Draw < MaxDraws - 2 ? 2 : 1))
        continue;
      ++Seen[Claimed.Conflicts.empty() ? "unknown, and a random query has two results"
                                       : "not confluent, and a random query shows it"];
      return;
    } catch (const OutOfBounds &) {
      ++Seen["queries too large to run"];
    }
  }
}

void replayWitnesses(const Program &Source, const Result &Claimed, Counts &Seen) {
  const auto Each = [&](const auto &Witnesses, const char *Kind, const auto &Replay) {
    for (const auto &Item : Witnesses) {
      try {
        Replay(Source, Item);
        ++Seen[std::string("replayed: ") + Kind];
      } catch (const OutOfBounds &) {
        ++Seen["witnesses too large to replay"];
      }
    }
  };
  Each(Claimed.Conflicts, "counterexamples", replay);
  Each(Claimed.faultsOf(Check::Invariant), "broken invariants", replayBrokenInvariant);
  Each(Claimed.faultsOf(Check::Loop), "loops", replayLoop);
  Each(Claimed.HistoryConflicts, "history counterexamples", replayWithHistory);
}

} // namespace chrconf::property
