#include "analysis/refute/Refuter.h"

#include "analysis/refute/Parting.h"
#include "analysis/refute/Shrink.h"
#include "theory/Conditions.h"

namespace chrconf {

std::optional<Conflict> Refuter::replay(const State &Query, const std::vector<Firing> &Left,
                                        const std::vector<Firing> &Right, Conflict::Evidence Why) {
  const auto [LeftFork, RightFork] = std::mismatch(
      Left.begin(), Left.end(), Right.begin(), Right.end(),
      [](const Firing &A, const Firing &B) { return A.Rule == B.Rule && A.Atoms == B.Atoms; });
  Namer Names(Query);
  std::optional<Derivation> LeftSteps = Runner.replay(Query, Left, Names);
  Names.forgetLocals();
  std::optional<Derivation> RightSteps = Runner.replay(Query, Right, Names);
  if (!LeftSteps || !RightSteps || LeftFork == Left.end() || RightFork == Right.end())
    return std::nullopt;
  Conflict Found{LeftFork->Rule,        RightFork->Rule,        Names.name(Query.Atoms),
                 std::move(*LeftSteps), std::move(*RightSteps), Why};
  if (Found.First > Found.Second) {
    std::swap(Found.First, Found.Second);
    std::swap(Found.Left, Found.Right);
  }
  return Found;
}

/// Later instances get less, since one that needs a long search makes a poor example.
static size_t visitsFor(size_t Instance, const Effort &Spend) {
  constexpr size_t Least = 24;
  return std::max(Spend.Visits / (1 + Instance), std::min(Least, Spend.Visits));
}

static size_t divesFor(size_t Visits) { return std::min<size_t>(Visits / 50, 8); }

std::optional<Conflict> Refuter::refuteInstance(const State &Query, const Peak &Top, size_t Visits,
                                                Blame What) {
  const Firing First{Top.First->Rule, Top.LeftMatch.Atoms};
  const Firing Second{Top.Second->Rule, Top.RightMatch.Atoms};
  Machine::Attempt A = Runner.apply(First, Query);
  if (A.How != Machine::Outcome::Fired)
    return std::nullopt;
  Machine::Attempt B = Runner.apply(Second, Query);
  if (B.How != Machine::Outcome::Fired)
    return std::nullopt;

  Futures Left(Runner, std::move(A.Next));
  Futures Right(Runner, std::move(B.Next));
  const auto Continues = [&](const auto &Explore) {
    Explore(Left);
    Explore(Right);
    return What == Blame::Anything || !Left.meets(Right);
  };
  if (!Continues([](Futures &) {}) || !Continues([](Futures &Side) { Side.dive(0); }) ||
      !Continues([Visits](Futures &Side) { Side.widen(Visits); }))
    return std::nullopt;
  for (size_t Seed = 1; Seed <= divesFor(Visits); ++Seed)
    if (!Continues([Seed](Futures &Side) { Side.dive(Seed); }))
      return std::nullopt;

  const std::optional<Parting> Found = findParting(Left, Right, Runner, Visits);
  if (!Found)
    return std::nullopt;
  std::vector<Firing> LeftPath = Left.pathTo(Found->Left);
  std::vector<Firing> RightPath = Right.pathTo(Found->Right);
  LeftPath.insert(LeftPath.begin(), First);
  RightPath.insert(RightPath.begin(), Second);
  return replay(Query, LeftPath, RightPath, Found->Why);
}

/// Prolog may try any rule on the query, so one on which each guard can be run makes a better
/// example.
bool Refuter::raisesNoError(const State &Query) {
  if (Ctx.Source.Language != Syntax::Prolog)
    return true;
  constexpr size_t MaxTuples = 16;
  const Rules Candidates = Runner.index().candidates(Query.Atoms);
  return std::all_of(Candidates.begin(), Candidates.end(), [&](RuleId Id) {
    bool Runs = true;
    size_t Count = 0;
    Runner.forEachTuple(Id, Query, Machine::Copies::Merged, [&](const Tuple &T) {
      Runs = Runner.apply({Id, T}, Query).How != Machine::Outcome::Unknown;
      return Runs && ++Count < MaxTuples;
    });
    return Runs;
  });
}

std::optional<Conflict> Refuter::tryInstances(const State &General, const Effort &Spend,
                                              const Trial &Refute) {
  std::optional<Conflict> Found;
  size_t Instance = 0;
  const auto Try = [&](const State &Query) {
    const size_t Visits = visitsFor(Instance++, Spend);
    // No one instance may take the whole budget.
    std::optional<Conflict> Next;
    bool Pasteable = false;
    Ctx.Work.attempt(Ctx.Work.left() / 2, [&] {
      if (!Found || raisesNoError(Query))
        Next = Refute(Query, Visits);
      Pasteable = Next && raisesNoError(Query);
    });
    if (Next)
      Found = std::move(Next);
    if (!Pasteable)
      return true;
    Ctx.Work.attempt(Ctx.share(400), [&] {
      shrink(Query, [&](const State &Simpler) {
        std::optional<Conflict> Again =
            Runner.isQuery(Simpler) ? Refute(Simpler, Visits) : std::nullopt;
        if (!Again || Again->Why > Found->Why || Again->First != Found->First ||
            Again->Second != Found->Second)
          return false;
        Found = std::move(Again);
        return true;
      });
    });
    return false;
  };
  Ctx.Work.attempt(Ctx.Work.left(), [&] { Queries.forEach(General, Spend.Instances, Try); });
  return Found;
}

std::optional<Conflict> Refuter::refute(const Peak &Top, const Effort &Spend, Blame What) {
  return tryInstances(Top.Ancestor, Spend, [&](const State &Query, size_t Visits) {
    return refuteInstance(Query, Top, Visits, What);
  });
}

std::optional<Conflict> Refuter::refute(const State &General, const Effort &Spend) {
  return tryInstances(General, Spend, [&](const State &Query, size_t Visits) {
    Futures All(Runner, Query);
    All.widen(Visits);
    for (size_t Seed = 0; Seed <= 1 + divesFor(Visits); ++Seed)
      All.dive(Seed);
    const std::optional<Parting> Found = findParting(All, All, Runner, Visits);
    return Found ? replay(Query, All.pathTo(Found->Left), All.pathTo(Found->Right), Found->Why)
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
  std::erase_if(Found, [&Mentioned](const Term &V) {
    return V.isGround() || std::find(Mentioned.begin(), Mentioned.end(), V) == Mentioned.end();
  });
  return Found;
}

/// One variable in common, and then two, for a test of whether two variables are the same.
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

std::optional<Conflict> Refuter::refuteByBinding(RuleId Sensitive, const Effort &Spend) {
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
      Store Shared(Ctx.Logic);
      Shared.tell(allOf(Equations));
      if (Shared.failed())
        continue;
      const State General =
          State::initial(Shared.resolve(Atoms), {}, Offset + variableCount(Binder));
      if (std::optional<Conflict> Found = refute(General, Spend))
        return Found;
    }
  }
  return std::nullopt;
}

} // namespace chrconf
