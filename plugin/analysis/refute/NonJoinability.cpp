#include "analysis/refute/NonJoinability.h"

#include "analysis/refute/ReachabilitySummary.h"
#include "analysis/refute/Saturation.h"

#include <numeric>

namespace chrconf {

using Evidence = Conflict::Evidence;

/// Whether no state of \p A, which are nodes of \p Left, is one of \p B in \p Right.
static bool areDisjoint(const ReachableStates &Left, const std::vector<uint32_t> &A,
                        const ReachableStates &Right, const std::vector<uint32_t> &B,
                        Theory &Logic) {
  return std::none_of(A.begin(), A.end(), [&](uint32_t Mine) {
    const State &S = Left.nodes()[Mine].Value;
    Logic.budget().spend(B.size() * S.weight());
    return std::any_of(B.begin(), B.end(), [&](uint32_t Theirs) {
      return mayCoincide(S, Right.nodes()[Theirs].Value, Logic);
    });
  });
}

/// Looks for two disjoint sets of states that no step leaves. Final states and short derivations
/// are preferred.
static std::optional<NonJoinability> byClosedSets(const ReachableStates &Left,
                                                  const ReachableStates &Right, Theory &Logic) {
  constexpr size_t MaxSets = 8;
  std::optional<NonJoinability> Best;
  const auto Cost = [&](const NonJoinability &N) {
    return std::pair(N.Why, Left.nodes()[N.Left].Depth + Right.nodes()[N.Right].Depth);
  };
  const auto RightSets = Right.closedSets(MaxSets);
  for (const std::vector<uint32_t> &A : Left.closedSets(MaxSets)) {
    for (const std::vector<uint32_t> &B : RightSets) {
      const bool Final = Left.nodes()[A[0]].isFinal() && Right.nodes()[B[0]].isFinal();
      const NonJoinability Candidate{A[0], B[0],
                                     Final ? Evidence::FinalStates : Evidence::Exhausted};
      if ((!Best || Cost(Candidate) < Cost(*Best)) && areDisjoint(Left, A, Right, B, Logic))
        Best = Candidate;
    }
  }
  return Best;
}

/// Looks for a state of \p Left that stays among the answers, however the rules go on, and for a
/// state of \p Right, reached with no choice among answers, that never gives what it leads to.
static std::optional<NonJoinability> byAnswers(const ReachableStates &Left,
                                               const ReachableStates &Right, Theory &Logic) {
  const auto Fails = [&Left](uint32_t Node) { return Left.nodes()[Node].Value.Failed; };
  for (const uint32_t End : Right.derivationEnds()) {
    const std::vector<uint32_t> B = Right.closureOf(Right.beforeAnyChoice(End));
    for (const uint32_t Answer : Left.derivationEnds()) {
      const std::vector<uint32_t> A = Left.closureOf(Answer);
      Logic.budget().spend(4 * (A.size() + B.size()));
      const bool MayBeLost =
          Left.beforeAnyChoice(Answer) != Answer && std::any_of(A.begin(), A.end(), Fails);
      if (!A.empty() && !B.empty() && !MayBeLost && areDisjoint(Left, A, Right, B, Logic))
        return NonJoinability{A[0], B[0], Evidence::Answers};
    }
  }
  return std::nullopt;
}

/// The exact states among the \p NearestCount nearest to the root, and those where a derivation
/// ended.
static std::vector<uint32_t> candidateStates(const ReachableStates &Side, size_t NearestCount) {
  std::vector<uint32_t> Found(Side.nodes().size());
  std::iota(Found.begin(), Found.end(), 0);
  std::stable_sort(Found.begin(), Found.end(), [&Side](uint32_t A, uint32_t B) {
    return Side.nodes()[A].Depth < Side.nodes()[B].Depth;
  });
  Found.resize(std::min(Found.size(), NearestCount));
  for (const uint32_t End : Side.derivationEnds())
    if (std::find(Found.begin(), Found.end(), End) == Found.end())
      Found.push_back(End);
  std::erase_if(Found, [&Side](uint32_t Node) { return !isExact(Side.nodes()[Node].Value); });
  return Found;
}

static std::optional<NonJoinability>
bySummaries(const ReachableStates &Left, const ReachableStates &Right, RuleApplier &Applier) {
  constexpr size_t NearestCount = 8;
  std::vector<std::pair<uint32_t, ReachabilitySummary>> Theirs;
  for (const uint32_t Node : candidateStates(Right, NearestCount))
    Theirs.emplace_back(Node, ReachabilitySummary(Right.nodes()[Node].Value, Applier));
  for (const uint32_t Node : candidateStates(Left, NearestCount)) {
    const State &S = Left.nodes()[Node].Value;
    const ReachabilitySummary Mine(S, Applier);
    Applier.context().Work.spend(Theirs.size() * S.weight());
    for (const auto &[Other, OtherSummary] : Theirs)
      if (Mine.staysApartFrom(OtherSummary))
        return NonJoinability{Node, Other, Evidence::Frozen};
  }
  return std::nullopt;
}

static std::optional<NonJoinability> bySaturation(const ReachableStates &Left,
                                                  const ReachableStates &Right,
                                                  RuleApplier &Applier, size_t MaxStates) {
  const auto Saturate = [&](const ReachableStates &Side) {
    std::vector<std::pair<uint32_t, Saturation>> All;
    for (const uint32_t Node : candidateStates(Side, 0))
      if (auto Found = Saturation::of(Side.nodes()[Node].Value, Applier, MaxStates))
        All.emplace_back(Node, std::move(*Found));
    return All;
  };
  const auto Mine = Saturate(Left);
  if (Mine.empty())
    return std::nullopt;
  for (const auto &[Other, B] : Saturate(Right))
    for (const auto &[Node, A] : Mine)
      if (A.isDisjointFrom(B, Applier.context().Work))
        return NonJoinability{Node, Other, Evidence::Saturated};
  return std::nullopt;
}

std::optional<NonJoinability> findNonJoinability(const ReachableStates &Left,
                                                 const ReachableStates &Right, RuleApplier &Applier,
                                                 size_t MaxStates) {
  Context &Ctx = Applier.context();
  if (Applier.followsDisjunctions())
    return byAnswers(Left, Right, Ctx.Logic);
  if (std::optional<NonJoinability> Found = byClosedSets(Left, Right, Ctx.Logic))
    return Found;
  // The other two arguments count copies of atoms.
  if (Ctx.Source.holdsSets())
    return std::nullopt;
  const auto Propagates = [&Ctx](const ReachableStates &Side) {
    return std::any_of(Side.nodes().begin() + 1, Side.nodes().end(),
                       [&Ctx](const auto &N) { return Ctx.rule(N.Via.Rule).isPropagation(); });
  };
  if (Propagates(Left) || Propagates(Right))
    if (std::optional<NonJoinability> Found = bySaturation(Left, Right, Applier, MaxStates))
      return Found;
  return bySummaries(Left, Right, Applier);
}

} // namespace chrconf
