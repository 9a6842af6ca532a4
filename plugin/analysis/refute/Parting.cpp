#include "analysis/refute/Parting.h"

#include <numeric>

namespace chrconf {

using Evidence = Conflict::Evidence;

static std::optional<Parting> partClosedSets(const Futures &Left, const Futures &Right,
                                             Theory &Logic) {
  constexpr size_t MaxSets = 8;
  std::optional<Parting> Best;
  const auto Cost = [&](const Parting &P) {
    return std::pair(P.Why, Left.nodes()[P.Left].Depth + Right.nodes()[P.Right].Depth);
  };
  const auto RightSets = Right.closedSets(MaxSets);
  for (const std::vector<uint32_t> &A : Left.closedSets(MaxSets)) {
    for (const std::vector<uint32_t> &B : RightSets) {
      const bool Final = Left.nodes()[A[0]].isFinal() && Right.nodes()[B[0]].isFinal();
      const Parting Candidate{A[0], B[0], Final ? Evidence::FinalStates : Evidence::Exhausted};
      const auto InBoth = [&](uint32_t Mine) {
        const State &S = Left.nodes()[Mine].Value;
        Logic.budget().spend(B.size() * S.weight());
        return std::any_of(B.begin(), B.end(), [&](uint32_t Theirs) {
          return mayCoincide(S, Right.nodes()[Theirs].Value, Logic);
        });
      };
      if ((!Best || Cost(Candidate) < Cost(*Best)) && std::none_of(A.begin(), A.end(), InBoth))
        Best = Candidate;
    }
  }
  return Best;
}

/// The exact states among the \p Shallow nearest to the root, and those where dives ended.
static std::vector<uint32_t> landmarks(const Futures &Side, size_t Shallow) {
  std::vector<uint32_t> Found(Side.nodes().size());
  std::iota(Found.begin(), Found.end(), 0);
  std::stable_sort(Found.begin(), Found.end(), [&Side](uint32_t A, uint32_t B) {
    return Side.nodes()[A].Depth < Side.nodes()[B].Depth;
  });
  Found.resize(std::min(Found.size(), Shallow));
  for (const uint32_t Bottom : Side.depths())
    if (std::find(Found.begin(), Found.end(), Bottom) == Found.end())
      Found.push_back(Bottom);
  std::erase_if(Found, [&Side](uint32_t Node) { return !isExact(Side.nodes()[Node].Value); });
  return Found;
}

static std::optional<Parting> partFrozen(const Futures &Left, const Futures &Right,
                                         Machine &Runner) {
  constexpr size_t Shallow = 8;
  std::vector<std::pair<uint32_t, Outlook>> Theirs;
  for (const uint32_t Node : landmarks(Right, Shallow))
    Theirs.emplace_back(Node, Outlook(Right.nodes()[Node].Value, Runner));
  for (const uint32_t Node : landmarks(Left, Shallow)) {
    const State &S = Left.nodes()[Node].Value;
    const Outlook Mine(S, Runner);
    Runner.context().Work.spend(Theirs.size() * S.weight());
    for (const auto &[Other, Expected] : Theirs)
      if (Mine.staysApartFrom(Expected))
        return Parting{Node, Other, Evidence::Frozen};
  }
  return std::nullopt;
}

static std::optional<Parting> partSaturated(const Futures &Left, const Futures &Right,
                                            Machine &Runner, size_t MaxStates) {
  const auto Saturate = [&](const Futures &Side) {
    std::vector<std::pair<uint32_t, Saturation>> All;
    for (const uint32_t Node : landmarks(Side, 0))
      if (auto Found = Saturation::of(Side.nodes()[Node].Value, Runner, MaxStates))
        All.emplace_back(Node, std::move(*Found));
    return All;
  };
  const auto Mine = Saturate(Left);
  if (Mine.empty())
    return std::nullopt;
  for (const auto &[Other, B] : Saturate(Right))
    for (const auto &[Node, A] : Mine)
      if (A.isDisjointFrom(B, Runner.context().Work))
        return Parting{Node, Other, Evidence::Saturated};
  return std::nullopt;
}

std::optional<Parting> findParting(const Futures &Left, const Futures &Right, Machine &Runner,
                                   size_t MaxStates) {
  Context &Ctx = Runner.context();
  if (std::optional<Parting> Found = partClosedSets(Left, Right, Ctx.Logic))
    return Found;
  const auto Propagates = [&Ctx](const Futures &Side) {
    return std::any_of(Side.nodes().begin() + 1, Side.nodes().end(),
                       [&Ctx](const auto &N) { return Ctx.rule(N.Via.Rule).isPropagation(); });
  };
  if (Propagates(Left) || Propagates(Right))
    if (std::optional<Parting> Found = partSaturated(Left, Right, Runner, MaxStates))
      return Found;
  return partFrozen(Left, Right, Runner);
}

} // namespace chrconf
