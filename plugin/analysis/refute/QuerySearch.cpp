#include "analysis/refute/QuerySearch.h"

#include "analysis/order/Outcome.h"
#include "analysis/order/queries/Generator.h"
#include "analysis/order/queries/Simplify.h"
#include "analysis/proof/OverlappingRules.h"
#include "analysis/refute/NonJoinability.h"
#include "analysis/refute/Refuter.h"
#include "analysis/refute/Replay.h"
#include "analysis/run/Machine.h"
#include "theory/Conditions.h"

#include <array>
#include <set>
#include <span>

namespace chrconf {

namespace {

/// A verdict is about all queries, so any constraint is an input.
InputSet everyConstraint(const Program &Source) {
  InputSet All;
  for (const Constraint &Declared : Source.Constraints)
    All.Facts.emplace_back(Declared.Symbol, Declared.Parameters.size());
  return All;
}

/// \p Query must have tidy variables.
State stateOfQuery(const Terms &Query) {
  return State::initial(Query, {}, static_cast<VarId>(variablesOf(Query).size()));
}

/// \p T with \p New for each \p Old among its arguments' subterms, and \p Back for each \p New.
Term withReplaced(const Term &T, const Term &Old, const Term &New, const Term &Back) {
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(Arg == Old ? New : Arg == New ? Back : withReplaced(Arg, Old, New, Back));
  return T.isCompound() ? T.withArgs(std::move(Args)) : T;
}

/// The constants and variables in the arguments of \p Atoms, and the items of their lists.
Terms partsOf(std::span<const Term> Atoms) {
  Terms Parts;
  for (const Term &Atom : Atoms)
    for (const Term &Arg : Atom.args())
      forEachSubterm(Arg, [&Parts](const Term &T) {
        if (T.arity() == 0 && T.name() != "[]")
          Parts.push_back(T);
        else if (T.isCompound() && listCell() == T && T.arg(0).arity() != 0)
          Parts.push_back(T.arg(0));
      });
  return Parts;
}

/// The ways to try a query. The first gets half of the work, and the others a quarter each.
enum class Approach : uint8_t {
  AfterRuns, ///< Explores it if the machine's result depends on the order. That is fastest.
  WithoutPropagation, ///< Follows derivations that stay short, since they do not propagate.
  Fully,              ///< Also finds what no engine shows, as when one rule always comes too early.
};

class QuerySearch {
public:
  QuerySearch(Trials &Runs, RuleApplier &Applier)
      : Ctx(Runs.context()), Machine(runnerFor(Ctx)), Applier(Applier),
        Branching(Ctx, RuleApplier::Disjunctions::Followed), Words(Runs),
        Inputs(everyConstraint(Ctx.Source)), Queries(Ctx, Words, Inputs) {}

  std::optional<Conflict> run() {
    Ctx.attempt(Ctx.WorkShares.givenQueries(), [this] { tryBindings(); });
    Ctx.attempt(Ctx.WorkShares.givenQueries(), [this] {
      for (const Terms &Query : Queries.authored())
        attempt(Query, Approach::AfterRuns);
      for (const Terms &Query : Queries.authored())
        attempt(Query, Approach::Fully);
    });
    Ctx.attempt(Ctx.WorkShares.givenQueries(), [this] { tryPeaks(); });
    const size_t MaxQueries = 400 + 100 * Ctx.Source.Rules.size();
    std::array<uint64_t, 3> Spent{};
    for (size_t Count = 0; !Best && Count < MaxQueries && Ctx.Work.left() > 0; ++Count) {
      const auto Turn = std::min_element(Spent.begin(), Spent.end());
      const uint64_t Before = Ctx.Work.spent();
      Terms Query;
      Ctx.attempt(Ctx.WorkShares.wholeQuery(), [&] { Query = nextQuery(); });
      attempt(Query, static_cast<Approach>(Turn - Spent.begin()));
      *Turn += (Ctx.Work.spent() - Before) * (Turn == Spent.begin() ? 1 : 2);
    }
    if (Best)
      Ctx.attempt(Ctx.WorkShares.rest("shrinking"), [this] { shrink(); });
    return Best;
  }

private:
  /// Tries the most general queries in which one rule binds what another tests.
  void tryBindings() {
    for (RuleId Id = 0; Id < Ctx.Source.Rules.size() && !Best; ++Id)
      if (!Ctx.isModelled(Id))
        forEachBindingState(Ctx, Id, [this](const State &General) {
          attempt(withTidyVariables(General.Atoms), Approach::Fully);
          return !Best;
        });
  }

  /// Tries the instances of critical peaks where the search by peaks has not been, or may have got
  /// lost in propagation.
  void tryPeaks() {
    constexpr size_t InstanceCount = 16;
    const bool IsSet = Ctx.Source.holdsSets();
    if (Best || (!IsSet && !Propagates))
      return;
    Instances Values(Applier);
    const auto TryInstance = [&](const State &Query) {
      attempt(withTidyVariables(Query.Atoms),
              IsSet ? Approach::Fully : Approach::WithoutPropagation);
      return !Best;
    };
    const RulePairs Pairs = overlappingRules(Applier.index(), Ctx).Pairs;
    for (size_t I = 0; I < Pairs.size() && !Best; ++I)
      Ctx.attempt(Ctx.WorkShares.deepSearchStart(Pairs.size() - I), [&] {
        forEachPeak(Ctx.clauses(Pairs[I].first), Ctx.clauses(Pairs[I].second), Mirrors::Drop,
                    Ctx.Logic, [&](Peak &&ThePeak) {
                      Values.forEach(ThePeak.Ancestor, InstanceCount, TryInstance);
                      return !Best;
                    });
      });
  }

  Terms nextQuery() {
    Terms Query = Queries.next();
    while (!Query.empty() && Rng.oneIn(2))
      Query = withCoincidence(std::move(Query));
    return Query;
  }

  /// \p Query with what an author's queries avoid, but a predicate or a guard that is not monotonic
  /// may turn on: two parts made equal or exchanged, or a variable in place of a value. The change
  /// is to all atoms, to one, or to a copy of one.
  Terms withCoincidence(Terms Query) {
    const size_t Scope = Rng.below(3);
    const size_t Chosen = Rng.below(Query.size());
    if (Scope == 2)
      Query.push_back(Term(Query[Chosen]));
    const std::span<Term> Changed = Scope == 0 ? Query : std::span(Query).subspan(Chosen, 1);
    const Terms Parts = partsOf(Changed);
    Ctx.Work.spend(20 + 8 * Parts.size());
    if (Parts.empty())
      return Query;
    const Term &Old = Rng.among(Parts);
    const Term New = Scope == 0 && Rng.oneIn(2)
                         ? Term::variable(static_cast<VarId>(variablesOf(Query).size()), {})
                         : Rng.among(Parts);
    const Term &Back = Scope == 2 ? Old : New;
    if (Old.arity() == New.arity() || New.isVariable())
      for (Term &Atom : Changed)
        Atom = withReplaced(Atom, Old, New, Back);
    return withTidyVariables(Query);
  }

  void attempt(const Terms &Query, Approach How) {
    Ctx.Work.spend(40 + 40 * Query.size());
    if (!Best && Tried.insert(mix(hashOf(Query), static_cast<uint64_t>(How))).second)
      Ctx.attempt(Ctx.WorkShares.wholeQuery(), [&] { tryQuery(Query, How); });
  }

  void tryQuery(Terms Query, Approach How) {
    const size_t MaxAtoms = How == Approach::AfterRuns ? 8 : 5;
    if (How == Approach::AfterRuns) {
      if (!dependsOnOrder(Query))
        return;
      for (size_t I = Query.size(); I-- > 0;) {
        Terms Shorter = Query;
        Shorter.erase(Shorter.begin() + static_cast<ptrdiff_t>(I));
        if (Shorter = withTidyVariables(Shorter); dependsOnOrder(Shorter))
          Query = std::move(Shorter);
      }
      if (!Explored.insert(hashOf(Query)).second)
        return;
    }
    if (Query.size() <= MaxAtoms) {
      Best = refute(Query, How);
      FoundBy = How;
    }
  }

  Run runBriefly(const Trial &Next) {
    constexpr uint32_t MaxFirings = 60;
    Run Done = Machine->run({.Query = Next.Query,
                             .Choices = Next.Choices,
                             .SeeksChoices = Next.Choices.Rest != ChoicePlan::Policy::First,
                             .RuleOrder = Next.RuleOrder,
                             .MaxFirings = MaxFirings,
                             .SeeksLoops = false,
                             .MaxWork = Ctx.WorkShares.oneRun() / 8});
    Ctx.Work.spend(100 + Done.Work);
    return Done;
  }

  /// The result of \p Done without what the paper's semantics does not tell apart, or would most
  /// likely undo: output, and the number of times that an atom was propagated.
  Outcome outcomeOf(Run Done) const {
    Done.Effects.clear();
    for (size_t I = 0; Propagates && I < Done.Answers.size(); ++I) {
      Terms &Store = Done.Answers[I].Store;
      std::sort(Store.begin(), Store.end());
      Store.erase(std::unique(Store.begin(), Store.end()), Store.end());
    }
    return {Done, Ctx.Source.dialect()};
  }

  /// Whether \p Query ends in the order written, and ends otherwise in another. That proves
  /// nothing, since an engine's final store need not be final in the paper's semantics.
  bool dependsOnOrder(const Terms &Query) {
    if (Query.empty() || !Applier.isQuery(stateOfQuery(Query)))
      return false;
    Run Written = runBriefly({Query});
    Queries.learn(Query, Written);
    if (Written.How != Run::Ending::Finished || Written.Firings.empty())
      return false;
    const Outcome Expected = outcomeOf(std::move(Written));
    const auto Differs = [&](const Trial &Other) {
      Run Done = runBriefly(Other);
      return Done.How == Run::Ending::Finished &&
             outcomeOf(std::move(Done)).from(Expected) != Outcome::Difference::None;
    };
    const RuleIds Rules = allRules(Ctx.Source);
    if (Differs({Query, {}, {Rules.rbegin(), Rules.rend()}}) ||
        (Query.size() > 1 && Differs({{Query.rbegin(), Query.rend()}})))
      return true;
    Random Mixer(hashOf(Query));
    Trial Mixed{Query, {.Rest = ChoicePlan::Policy::Last}, Rules};
    shuffle(Mixed.Query, Mixer);
    shuffle(Mixed.RuleOrder, Mixer);
    return Differs(Mixed);
  }

  /// Follows a few derivations in \p All, and looks for two whose results never meet.
  static std::optional<NonJoinability> separate(ReachableStates &All, RuleApplier &Steps,
                                                Approach How) {
    using enum Strategy::Propagation;
    constexpr size_t MaxStates = 40;
    const std::vector<Strategy::Propagation> Orders =
        How == Approach::WithoutPropagation ? std::vector{Never, Never, Never, Never}
        : How == Approach::Fully
            ? std::vector{Last, First, Last, AnyTime}
            : std::vector{Last, First, Last, First, AnyTime, Last, AnyTime, Last};
    // Those without a choice come first, so that a state is known by such a path if it has one.
    std::set<uint32_t> Ends;
    uint64_t Seed = 0;
    for (const bool TakesChoices : {false, true})
      for (size_t I = 0; I < Orders.size() && (!TakesChoices || Steps.followsDisjunctions()); ++I)
        Ends.insert(All.followDerivation(Seed++, {Orders[I], TakesChoices, 2 * MaxStates}));
    if (Ends.size() == 1 && How != Approach::AfterRuns)
      return std::nullopt;
    if (std::optional<NonJoinability> Found = findNonJoinability(All, All, Steps, MaxStates);
        Found || How == Approach::WithoutPropagation)
      return Found;
    for (const uint32_t End : Ends)
      All.exploreBreadthFirst(MaxStates / 2, End);
    if (How == Approach::AfterRuns)
      All.exploreBreadthFirst(MaxStates);
    return findNonJoinability(All, All, Steps, MaxStates);
  }

  std::optional<Conflict> refute(const Terms &Query, Approach How) {
    const State Start = stateOfQuery(Query);
    if (Query.empty() || !Applier.isQuery(Start))
      return std::nullopt;
    for (RuleApplier *Steps : {&Applier, &Branching}) {
      ReachableStates All(*Steps, Start);
      if (const std::optional<NonJoinability> Found = separate(All, *Steps, How))
        return replayConflict<AbstractSemantics>(*Steps, Start, All.pathTo(Found->Left),
                                                 All.pathTo(Found->Right), Found->Why);
      // Only a step that is not known may be one with several answers.
      if (How != Approach::AfterRuns ||
          std::none_of(All.nodes().begin(), All.nodes().end(),
                       [](const auto &N) { return N.Expanded && !N.Complete; }))
        break;
    }
    return std::nullopt;
  }

  /// A query that an engine shows to depend on the order keeps doing so.
  void shrink() {
    const Terms Start = withTidyVariables(Best->Query);
    const bool IsShown = dependsOnOrder(Start);
    simplifyQuery(Start, Words, Ctx.Work, [&](const Terms &Simpler) {
      std::optional<Conflict> Again =
          !IsShown || dependsOnOrder(Simpler) ? refute(Simpler, FoundBy) : std::nullopt;
      if (!Again || Again->Why > Best->Why)
        return false;
      Best = std::move(Again);
      return true;
    });
  }

  Context &Ctx;
  const std::shared_ptr<const Runner> Machine;
  RuleApplier &Applier;
  RuleApplier Branching;
  const bool Propagates = Ctx.Source.hasPropagation();
  const Vocabulary Words;
  const InputSet Inputs;
  QueryGenerator Queries;
  Random Rng{1};
  std::unordered_set<uint64_t> Tried;
  std::unordered_set<uint64_t> Explored; ///< The queries that runs have led to.
  std::optional<Conflict> Best;
  Approach FoundBy = Approach::Fully;
};

} // namespace

std::optional<Conflict> findConflictByQueries(RuleApplier &Applier) {
  Context &Ctx = Applier.context();
  std::optional<Conflict> Found;
  Trials Runs(Ctx);
  Ctx.attempt(Ctx.WorkShares.rest("queries"), [&] { Found = QuerySearch(Runs, Applier).run(); });
  return Found;
}

} // namespace chrconf
