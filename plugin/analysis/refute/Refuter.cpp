#include "analysis/refute/Refuter.h"

#include "analysis/refute/NonJoinability.h"
#include "analysis/refute/Replay.h"
#include "analysis/refute/Shrink.h"
#include "theory/Conditions.h"

namespace chrconf {

/// How many states to visit for an instance. Later instances get fewer, since one that needs a long
/// search makes a poor example.
static size_t visitsFor(size_t Instance, const Effort &Limits) {
  constexpr size_t Least = 24;
  return std::max(Limits.Visits / (1 + Instance), std::min(Least, Limits.Visits));
}

static size_t derivationsFor(size_t Visits) { return std::min<size_t>(Visits / 50, 8); }

std::optional<Conflict> Refuter::refuteInstance(const State &Query, const Peak &ThePeak,
                                                size_t Visits, Fork Where) {
  const Firing First{ThePeak.First->Rule, ThePeak.LeftMatch.Atoms};
  const Firing Second{ThePeak.Second->Rule, ThePeak.RightMatch.Atoms};
  const Interpreter<AbstractSemantics> Interp(Applier);
  const Configuration<AbstractSemantics> Start(Query);
  auto AfterFirst = Interp.take(Start, First);
  auto AfterSecond = AfterFirst ? Interp.take(Start, Second) : std::nullopt;
  if (!AfterSecond)
    return std::nullopt;

  ReachableStates Left(Applier, std::move(*AfterFirst));
  ReachableStates Right(Applier, std::move(*AfterSecond));
  const auto Continues = [&](const auto &Explore) {
    Explore(Left);
    Explore(Right);
    return Where == Fork::Anywhere || !Left.meets(Right);
  };
  if (!Continues([](ReachableStates &) {}) ||
      !Continues([](ReachableStates &Side) { Side.followDerivation(0); }) ||
      !Continues([Visits](ReachableStates &Side) { Side.exploreBreadthFirst(Visits); }))
    return std::nullopt;
  for (size_t Seed = 1; Seed <= derivationsFor(Visits); ++Seed)
    if (!Continues([Seed](ReachableStates &Side) { Side.followDerivation(Seed); }))
      return std::nullopt;

  const std::optional<NonJoinability> Found = findNonJoinability(Left, Right, Applier, Visits);
  if (!Found)
    return std::nullopt;
  std::vector<Firing> LeftPath = Left.pathTo(Found->Left);
  std::vector<Firing> RightPath = Right.pathTo(Found->Right);
  LeftPath.insert(LeftPath.begin(), First);
  RightPath.insert(RightPath.begin(), Second);
  return replayConflict<AbstractSemantics>(Applier, Query, LeftPath, RightPath, Found->Why);
}

/// Whether every rule that matches \p Query can be tried without an error. Prolog may try any of
/// them, so such a query makes a better example.
bool Refuter::raisesNoError(const State &Query) {
  if (!Ctx.Source.dialect().ArithmeticRaisesErrors)
    return true;
  constexpr size_t MaxTuples = 16;
  const RuleIds Candidates = Applier.index().candidates(Query.Atoms);
  return std::all_of(Candidates.begin(), Candidates.end(), [&](RuleId Id) {
    bool Runs = true;
    size_t Count = 0;
    Applier.forEachTuple(Id, Query, RuleApplier::Copies::Merged, [&](const Tuple &T) {
      Runs = Applier.apply({Id, T}, Query).How != RuleApplier::FiringStatus::Unknown;
      return Runs && ++Count < MaxTuples;
    });
    return Runs;
  });
}

std::optional<Conflict> Refuter::tryInstances(const State &General, const Effort &Limits,
                                              const Trial &Refute) {
  std::optional<Conflict> Found;
  size_t Instance = 0;
  const auto Try = [&](const State &Query) {
    const size_t Visits = visitsFor(Instance++, Limits);
    // No one instance may take the whole budget.
    std::optional<Conflict> Next;
    bool RunsWithoutError = false;
    Ctx.attempt(Ctx.WorkShares.query(), [&] {
      if (!Found || raisesNoError(Query))
        Next = Refute(Query, Visits);
      RunsWithoutError = Next && raisesNoError(Query);
    });
    if (Next)
      Found = std::move(Next);
    if (!RunsWithoutError)
      return true;
    Ctx.attempt(Ctx.WorkShares.shrinking(), [&] {
      // A simpler query must give a conflict of the same rules, with evidence that is no weaker.
      shrink(Query, [&](const State &Simpler) {
        std::optional<Conflict> Again =
            Applier.isQuery(Simpler) ? Refute(Simpler, Visits) : std::nullopt;
        if (!Again || Again->Why > Found->Why || Again->First != Found->First ||
            Again->Second != Found->Second)
          return false;
        Found = std::move(Again);
        return true;
      });
    });
    return false;
  };
  Ctx.attempt(Ctx.WorkShares.rest("instances"),
              [&] { Queries.forEach(General, Limits.Instances, Try); });
  return Found;
}

std::optional<Conflict> Refuter::refute(const Peak &ThePeak, const Effort &Limits, Fork Where) {
  return tryInstances(ThePeak.Ancestor, Limits, [&](const State &Query, size_t Visits) {
    return refuteInstance(Query, ThePeak, Visits, Where);
  });
}

std::optional<Conflict> Refuter::refute(const State &General, const Effort &Limits) {
  return tryInstances(General, Limits, [&](const State &Query, size_t Visits) {
    ReachableStates All(Applier, Query);
    All.exploreBreadthFirst(Visits);
    for (size_t Seed = 0; Seed <= 1 + derivationsFor(Visits); ++Seed)
      All.followDerivation(Seed);
    const std::optional<NonJoinability> Found = findNonJoinability(All, All, Applier, Visits);
    return Found ? replayConflict<AbstractSemantics>(Applier, Query, All.pathTo(Found->Left),
                                                     All.pathTo(Found->Right), Found->Why)
                 : std::nullopt;
  });
}

/// The variables of the heads of \p Source that may be unbound, and that \p Wanted goals mention.
template <typename Fn>
static Terms openVariables(const Rule &Source, Fn Wanted) {
  Terms Mentioned;
  for (const Terms &Part : {Terms{Source.Guard}, Source.Body})
    for (const Term &Goal : Part)
      forEachSubterm(Goal, [&](const Term &T) {
        if (Wanted(T, Goal.isSameNode(Source.Guard)))
          collectVariables(T, Mentioned);
      });
  Terms Found = variablesOf(Source.heads());
  std::erase_if(Found,
                [&Mentioned](const Term &V) { return V.isGround() || !contains(Mentioned, V); });
  return Found;
}

/// Sets of equations that identify a variable of \p Tested with one of \p Bound: first single
/// equations, then pairs, which a test of whether two variables are the same needs.
static std::vector<Terms> waysToShare(const Terms &Tested, const Terms &Bound, VarId Offset) {
  constexpr size_t MaxWays = 32;
  std::vector<Terms> Ways;
  for (const Term &Watched : Tested)
    for (const Term &Target : Bound)
      if (Ways.size() < MaxWays)
        Ways.push_back({same(Watched, shift(Target, Offset))});
  const size_t Singles = Ways.size();
  for (size_t I = 0; I < Singles; ++I)
    for (size_t J = 0; J < I && Ways.size() < MaxWays; ++J)
      if (const Term A = Ways[I][0], B = Ways[J][0]; A.arg(0) != B.arg(0) && A.arg(1) != B.arg(1))
        Ways.push_back({A, B});
  return Ways;
}

void forEachBindingState(Context &Ctx, RuleId Sensitive,
                         const std::function<bool(const State &)> &Visit) {
  const Rule &Tester = Ctx.rule(Sensitive);
  const Terms Tested = openVariables(Tester, [](const Term &T, bool) { return T.is(Op::Foreign); });
  const VarId Offset = variableCount(Tester);
  for (const Rule &Binder : Ctx.Source.Rules) {
    Ctx.Work.spend(40 + sizeOf(Binder));
    const Terms Bound = openVariables(Binder, [](const Term &T, bool InGuard) {
      return !InGuard && (T.is(Op::Same) || T.is(Op::Foreign) || T.is(Op::Test));
    });
    if (Tested.empty() || Bound.empty())
      continue;
    Terms Atoms = Tester.heads();
    for (const Term &Head : Binder.heads())
      Atoms.push_back(shift(Head, Offset));
    for (const Terms &Equations : waysToShare(Tested, Bound, Offset)) {
      BuiltinStore Shared(Ctx.Logic);
      Shared.tell(allOf(Equations));
      if (Shared.failed())
        continue;
      const State General =
          State::initial(Shared.resolve(Atoms), {}, Offset + variableCount(Binder));
      if (!Visit(General))
        return;
    }
  }
}

std::optional<Conflict> Refuter::refuteByBinding(RuleId Sensitive, const Effort &Limits) {
  std::optional<Conflict> Found;
  forEachBindingState(Ctx, Sensitive, [&](const State &General) {
    Found = refute(General, Limits);
    return !Found;
  });
  return Found;
}

} // namespace chrconf
