#include "analysis/order/Search.h"

#include "analysis/order/CauseList.h"
#include "analysis/order/Inputs.h"
#include "analysis/order/LoopList.h"
#include "analysis/order/queries/Simplify.h"

namespace chrconf {

namespace {

class RunSearch {
public:
  RunSearch(Trials &Runs, RuleApplier &Applier, const InputSet &Inputs)
      : Ctx(Runs.context()), Applier(Applier), Search(Runs, Applier, Inputs), Causes(Search),
        Loops(Search) {}

  /// Tries queries until \p Allowance is spent, or until many in a row have told nothing new.
  void explore(uint64_t Allowance, Prober::Effort Limits) {
    const size_t Patience = 500 + 30 * std::min<size_t>(Ctx.Source.Rules.size(), 100);
    uint64_t Spent = 0;
    for (size_t Idle = 0; Spent < Allowance && Ctx.Work.left() > 0 &&
                          Idle < (Search.Queries.hasReachedAll() ? Patience : 2 * Patience);) {
      const uint64_t Before = Ctx.Work.spent();
      bool IsNews = false;
      Prober::Report Found;
      Ctx.attempt(Ctx.WorkShares.probe(), [&] { Found = probeNext(Limits, IsNews); });
      Spent += Ctx.Work.spent() - Before;
      Ctx.attempt(Ctx.WorkShares.rest("witnesses"), [&] {
        IsNews |= Found.Endless && Loops.add(*Found.Endless);
        IsNews |= Found.Split && Causes.add(*Found.Split);
        if (Breach)
          recordBreach(*std::exchange(Breach, std::nullopt));
      });
      if (Limits.Orders == 0 && !Loops.empty())
        return;
      Idle = IsNews ? 0 : Idle + 1;
    }
  }

  Context &Ctx;
  RuleApplier &Applier;
  Explorer Search;
  CauseList Causes;
  LoopList Loops;
  std::vector<InvariantBreach> Breaches;

private:
  struct BrokenBy {
    uint32_t Invariant;
    Terms Query;
  };

  Prober::Report probeNext(Prober::Effort Limits, bool &IsNews) {
    const bool IsAuthored = Count++ < Search.Queries.authored().size();
    const Terms Query = Search.Probe.admitted(Search.Queries.next(), Search.Given);
    // An odd query makes a poor witness, so those get a part of the turns, and none of the first.
    constexpr size_t PlainTurns = 100;
    const bool MayBeOdd = IsAuthored || (Count > PlainTurns && Count % 2 == 0);
    if (Query.empty() || (!MayBeOdd && Search.Words.oddness(Query) != 0) ||
        !Tried.insert(hashOf(Query)).second)
      return {};
    if (Limits.Orders != 0 && (IsAuthored || Count % 4 == 0))
      Limits = Prober::Careful;
    return Search.Probe.probe(
        Query, Search.Given, Limits, [&](const Terms &Order, const Run &Done) {
          IsNews |= Search.Queries.learn(Order, Done);
          for (const Obstacle &Unproved : Ctx.UnprovedInvariants) {
            const uint32_t Index = std::get<Obstacle::UnprovedInvariant>(Unproved.Why).Index;
            const auto Concerns = [Index](const InvariantBreach &B) {
              return B.Invariant == Index;
            };
            if (!Breach && std::none_of(Breaches.begin(), Breaches.end(), Concerns) &&
                breaks(Done, Index))
              Breach = {Index, Order};
          }
        });
  }

  bool breaks(const Run &Done, uint32_t Invariant) {
    return Done.How == Run::Ending::Finished &&
           std::any_of(Done.Answers.begin(), Done.Answers.end(), [&](const Run::Answer &Final) {
             VarId Variables = 0;
             for (const Term &V : variablesOf(Final.Store))
               Variables = std::max(Variables, V.id() + 1);
             return Applier.matchInvariant(Invariant, State::initial(Final.Store, {}, Variables)) ==
                    RuleApplier::FiringStatus::Fired;
           });
  }

  void recordBreach(BrokenBy Found) {
    Ctx.attempt(Ctx.WorkShares.witness(), [&] {
      simplifyQuery(Found.Query, Search.Words, Ctx.Work, [&](const Terms &Simpler) {
        const bool Breaks = Search.Probe.admits(Simpler, Search.Given) &&
                            breaks(Search.Runs.run({Simpler}), Found.Invariant);
        Found.Query = Breaks ? Simpler : Found.Query;
        return Breaks;
      });
    });
    const Run Done = Search.Runs.run({Found.Query}, RunRequest::Detail::Atoms);
    if (Done.Firings.empty() || !breaks(Done, Found.Invariant))
      return;
    const Terms &Forbidden = Ctx.Source.Declared.Invariants[Found.Invariant].Atoms;
    RuleId Blamed = Done.Firings.back().Rule;
    for (const Run::Firing &Step : Done.Firings)
      for (const Symbol &Added : addedBy(Ctx.Source, Step.Rule))
        Blamed = countOf(Added, Forbidden) != 0 ? Step.Rule : Blamed;
    Breaches.push_back({Found.Invariant, Blamed, shownRun(Found.Query, Done, Ctx.Source)});
  }

  size_t Count = 0;
  std::unordered_set<uint64_t> Tried;
  std::optional<BrokenBy> Breach;
};

} // namespace

void searchRuns(RuleApplier &Applier, InOrderResult &Out) {
  Context &Ctx = Applier.context();
  Trials Runs(Ctx);
  Ctx.attempt(Ctx.WorkShares.rest("runs"), [&] {
    RunSearch Whole(Runs, Applier, Out.Inputs);
    Whole.explore(Ctx.WorkShares.exploration(), Prober::Brief);
    Out.Witnesses = Whole.Causes.finish();
    Out.Loops = Whole.Loops.finish();
    Out.Breaches = std::move(Whole.Breaches);
  });
  Runs.account(Out);
}

std::optional<EndlessRun> findEndlessRun(RuleApplier &Applier, const InputSet &Inputs) {
  Context &Ctx = Applier.context();
  std::optional<EndlessRun> Found;
  Trials Runs(Ctx);
  Ctx.attempt(Ctx.WorkShares.rest("runs"), [&] {
    RunSearch Short(Runs, Applier, Inputs);
    Short.explore(Ctx.Work.left() / 3, Prober::OneRun);
    if (!Short.Loops.empty())
      Found = Short.Loops.finish().front();
  });
  return Found;
}

} // namespace chrconf
