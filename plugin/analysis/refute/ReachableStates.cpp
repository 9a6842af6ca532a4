#include "analysis/refute/ReachableStates.h"

namespace chrconf {

ReachableStates::ReachableStates(RuleApplier &Applier, State Root)
    : Applier(Applier), Interp(Applier) {
  intern(std::move(Root), 0, {});
}

uint32_t ReachableStates::intern(State &&S, uint32_t Parent, const Firing &Via) {
  State Key = S;
  Key.normalize();
  Applier.context().Work.spend(2 * Key.weight() + (S.NextVariable - S.FirstLocal) / 8);
  const auto [Entry, New] = Interned.try_emplace(std::move(Key), Nodes.size());
  if (New) {
    const uint32_t Depth = Nodes.empty() ? 0 : Nodes[Parent].Depth + 1;
    Nodes.push_back(
        {Configuration<AbstractSemantics>(std::move(S)), &Entry->first, Parent, Via, Depth});
  }
  return Entry->second;
}

void ReachableStates::expand(uint32_t From, size_t MaxSuccessors) {
  Node &Source = Nodes[From];
  if (Source.Expanded)
    return;
  bool Complete = isExact(Source.Value);
  std::vector<uint32_t> Next;
  for (const RuleId Id : Applier.index().candidates(Source.Value.Atoms)) {
    Complete &= Interp.forEachStep(Source.Value, Id, [&](const Firing &Step, auto Reached) {
      Complete &= Reached.has_value();
      if (Reached)
        Next.push_back(intern(std::move(*Reached), From, Step));
      return Next.size() < MaxSuccessors;
    });
  }
  Source.Next = std::move(Next);
  Source.Expanded = true;
  Source.Complete = Complete;
}

/// Whether a propagation step from \p Before to \p After gives more than copies of atoms.
static bool isProgress(const State &Before, const State &After) {
  if (After.Failed || Before.Globals != After.Globals)
    return true;
  const auto Old = After.Atoms.begin() + static_cast<ptrdiff_t>(Before.Atoms.size());
  return std::any_of(Old, After.Atoms.end(), [&](const Term &Atom) {
    return std::find(After.Atoms.begin(), Old, Atom) == Old;
  });
}

std::optional<uint32_t> ReachableStates::nextState(uint32_t From, Random *Rng, const Strategy &How,
                                                   const std::vector<bool> &OnPath) {
  const Context &Ctx = Applier.context();
  const Configuration<AbstractSemantics> &Source = Nodes[From].Value;
  RuleIds Order = Applier.index().candidates(Source.Atoms);
  for (size_t I = Order.size(); Rng != nullptr && I > 1; --I)
    std::swap(Order[I - 1], Order[Rng->below(I)]);
  using enum Strategy::Propagation;
  if (How.When == Never)
    std::erase_if(Order, [&Ctx](RuleId Id) { return Ctx.rule(Id).isPropagation(); });
  else if (How.When != AnyTime)
    std::stable_partition(Order.begin(), Order.end(), [&](RuleId Id) {
      return Ctx.rule(Id).isPropagation() == (How.When == First);
    });
  std::optional<uint32_t> Target;
  for (const RuleId Id : Order) {
    Interp.forEachStep(Source, Id, [&](const Firing &Step, auto Next) {
      if (!Next || (Step.Answer && !How.TakesChoices) ||
          (Ctx.rule(Id).isPropagation() && !isProgress(Source, *Next)))
        return true;
      const uint32_t Reached = intern(std::move(*Next), From, Step);
      if (Reached < OnPath.size() && OnPath[Reached])
        return true;
      Target = Reached;
      return Rng != nullptr && Rng->oneIn(2);
    });
    if (Target)
      break;
  }
  return Target;
}

uint32_t ReachableStates::followDerivation(uint64_t Seed, const Strategy &How) {
  constexpr size_t MaxGrowth = 24;
  Random Rng(Seed);
  std::vector<bool> OnPath;
  uint32_t At = 0;
  for (uint32_t Steps = 1; Steps < Applier.context().Config.MaxDepth &&
                           Nodes[At].Value.Atoms.size() < Nodes[0].Value.Atoms.size() + MaxGrowth;
       ++Steps) {
    OnPath.resize(Nodes.size());
    OnPath[At] = true;
    const std::optional<uint32_t> Next = nextState(At, Seed == 0 ? nullptr : &Rng, How, OnPath);
    if (!Next) {
      expand(At, How.MaxSuccessors);
      break;
    }
    At = *Next;
  }
  Ends.push_back(At);
  return At;
}

void ReachableStates::exploreBreadthFirst(size_t MaxStates, uint32_t Start) {
  const size_t Limit = Nodes.size() + MaxStates;
  std::vector<uint32_t> Queue = {Start};
  std::vector<bool> Queued(Start + 1);
  Queued[Start] = true;
  for (size_t Frontier = 0; Frontier < Queue.size() && Nodes.size() < Limit; ++Frontier) {
    const uint32_t At = Queue[Frontier];
    if (Nodes[At].Depth + 1 < Applier.context().Config.MaxDepth)
      expand(At, MaxStates);
    Queued.resize(Nodes.size());
    for (const uint32_t Next : Nodes[At].Next)
      if (!Queued[Next]) {
        Queued[Next] = true;
        Queue.push_back(Next);
      }
  }
}

bool ReachableStates::meets(const ReachableStates &Other) const {
  Applier.context().Work.spend(8 * Nodes.size());
  return std::any_of(Nodes.begin(), Nodes.end(),
                     [&Other](const Node &N) { return Other.Interned.contains(*N.Key); });
}

std::vector<Firing> ReachableStates::pathTo(uint32_t Target) const {
  std::vector<Firing> Path;
  for (; Target != 0; Target = Nodes[Target].Parent)
    Path.push_back(Nodes[Target].Via);
  std::reverse(Path.begin(), Path.end());
  return Path;
}

uint32_t ReachableStates::beforeAnyChoice(uint32_t Target) const {
  uint32_t Last = Target;
  for (; Target != 0; Target = Nodes[Target].Parent)
    if (Nodes[Target].Via.Answer)
      Last = Nodes[Target].Parent;
  return Last;
}

std::vector<uint32_t> ReachableStates::closureOf(uint32_t Start) const {
  std::vector<uint32_t> Set = {Start};
  std::unordered_set<uint32_t> Members = {Start};
  for (size_t I = 0; I < Set.size(); ++I) {
    if (!Nodes[Set[I]].Complete)
      return {};
    for (const uint32_t Next : Nodes[Set[I]].Next)
      if (Members.insert(Next).second)
        Set.push_back(Next);
  }
  return Set;
}

/// For each node, whether it reaches a final state, or one whose successors are not all known.
std::vector<bool> ReachableStates::mayLeave() const {
  std::vector<std::vector<uint32_t>> Sources(Nodes.size());
  std::vector<uint32_t> Pending;
  std::vector<bool> Leaves(Nodes.size());
  for (uint32_t I = 0; I < Nodes.size(); ++I) {
    for (const uint32_t Next : Nodes[I].Next)
      Sources[Next].push_back(I);
    Leaves[I] = !Nodes[I].Complete || Nodes[I].isFinal();
    if (Leaves[I])
      Pending.push_back(I);
  }
  for (size_t I = 0; I < Pending.size(); ++I)
    for (const uint32_t Source : Sources[Pending[I]])
      if (!Leaves[Source]) {
        Leaves[Source] = true;
        Pending.push_back(Source);
      }
  return Leaves;
}

std::vector<std::vector<uint32_t>> ReachableStates::closedSets(size_t MaxCount) const {
  const auto Shallower = [this](uint32_t A, uint32_t B) {
    return std::pair(Nodes[A].Depth, A) < std::pair(Nodes[B].Depth, B);
  };
  std::vector<std::vector<uint32_t>> Sets;
  for (uint32_t I = 0; I < Nodes.size(); ++I)
    if (Nodes[I].isFinal())
      Sets.push_back({I});
  std::sort(Sets.begin(), Sets.end(),
            [&](const auto &A, const auto &B) { return Shallower(A[0], B[0]); });
  Sets.resize(std::min(Sets.size(), MaxCount));

  Applier.context().Work.spend(4 * Nodes.size());
  std::vector<bool> Done = mayLeave();
  // The search starts from the newest states, which are the most likely to lie in a cycle with no
  // way out.
  for (auto Start = static_cast<uint32_t>(Nodes.size()); Start-- > 0 && Sets.size() < MaxCount;) {
    if (Done[Start])
      continue;
    std::vector<uint32_t> Set = closureOf(Start);
    for (const uint32_t Member : Set)
      Done[Member] = true;
    std::sort(Set.begin(), Set.end(), Shallower);
    Sets.push_back(std::move(Set));
  }
  return Sets;
}

} // namespace chrconf
