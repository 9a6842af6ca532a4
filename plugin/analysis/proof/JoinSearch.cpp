#include "analysis/proof/JoinSearch.h"

#include "analysis/state/Equivalence.h"

#include <queue>

namespace chrconf {

bool Join::fits(const JoinShape &Allowed, Side Where) const {
  int Phase = 0;
  for (const Move &Step : Sides[Where]) {
    Phase = Allowed(Where, Phase, Step.Rule);
    if (Phase == Rejected)
      return false;
  }
  return true;
}

JoinSearch::JoinSearch(Context &Ctx, const RuleIndex &Index, const Peak &ThePeak, StepFilter Filter,
                       MatchFilter Admits)
    : Ctx(Ctx), Index(Index),
      Tactics(tacticsFor(Ctx.Source, ThePeak.First->Rule, ThePeak.Second->Rule)),
      Filter(std::move(Filter)),
      Admits(std::move(Admits)), Roots{intern(ThePeak.Left), intern(ThePeak.Right)} {}

uint32_t JoinSearch::intern(State S) {
  const auto [Entry, New] = Interned.try_emplace(std::move(S), Nodes.size());
  if (New) {
    // The node comes first: the budget may run out here, and the graph is searched again later.
    Nodes.push_back({&Entry->first, equivalenceHash(Entry->first), {}});
    Ctx.Work.spend(Entry->first.weight());
  }
  return Entry->second;
}

std::vector<JoinSearch::Edges> &JoinSearch::edges(uint32_t From) {
  Node &Source = Nodes[From];
  if (!Source.Out) {
    const RuleIds Candidates = Index.candidates(Source.Value->Atoms);
    Source.Out.emplace();
    for (const RuleId Id : Candidates)
      Source.Out->push_back({Id});
  }
  Ctx.Work.spend(2 + Source.Out->size());
  return *Source.Out;
}

const std::vector<uint32_t> &JoinSearch::follow(uint32_t From, Edges &ByRule, size_t MaxTargets) {
  std::vector<uint32_t> &Targets = ByRule.Targets;
  if (ByRule.Complete || (ByRule.Known && Targets.size() >= MaxTargets))
    return Targets;
  const State &Source = state(From);
  for (const PreparedClause &C : Ctx.clauses(ByRule.Rule)) {
    const bool Fits = Budget::withinSize([&] {
      forEachMatch(C, Source, Ctx.Logic, Matching::Entailed, [&](const Match &Where) {
        if (Admits && !Admits(C, Where, Source))
          return true;
        const uint32_t Target = intern(fire(C, Where, Source, Ctx.Logic));
        if (std::find(Targets.begin(), Targets.end(), Target) == Targets.end())
          Targets.push_back(Target);
        return Targets.size() < MaxTargets;
      });
    });
    Stopped = Fits ? Stopped : Limit::TermSize;
  }
  ByRule.Known = true;
  ByRule.Complete = Targets.size() < MaxTargets;
  return Targets;
}

bool JoinSearch::meet(uint32_t A, uint32_t B) {
  Ctx.Work.spend(1);
  if (A == B)
    return true;
  const auto [Entry, New] = Compared.try_emplace(uint64_t{A} << 32U | B, false);
  bool &Equivalent = Entry->second;
  if (New)
    Budget::withinSize([&] { Equivalent = areEquivalent(state(A), state(B), Ctx.Logic); });
  return Equivalent;
}

/// One search from both sides, cheapest state first. Once short joins are ruled out, it also
/// follows simplification steps, which finds the long joins of terminating rules at little cost.
class JoinSearch::Walk {
public:
  Walk(JoinSearch &Graph, const JoinShape &Allowed, size_t MaxVisits)
      : Graph(Graph), Allowed(Allowed), MaxVisits(MaxVisits) {}

  std::optional<Join> run() {
    constexpr size_t ShortJoins = 16;
    bool Followed = false;
    for (const Side Where : {LeftSide, RightSide})
      visit({Where, Graph.Roots[Where]});
    while (!Found && !Queue.empty()) {
      if (!Followed && Visits.size() >= std::min(ShortJoins, MaxVisits)) {
        Followed = true;
        followDerivation(0);
        followDerivation(1);
        MaxVisits += Visits.size();
      } else if (Visits.size() >= MaxVisits) {
        Graph.Stopped = Limit::MaxStates;
        break;
      } else {
        const size_t Next = Queue.top().second;
        Queue.pop();
        expand(Next);
      }
    }
    return Found;
  }

private:
  struct Visit {
    Side Where;
    uint32_t Node;
    int Phase = 0;
    uint32_t Depth = 0;
    size_t Parent = 0;
    RuleId Rule = 0;
  };

  /// Records \p Next, unless its node was visited before in a phase that allows as much. Returns
  /// the index of the new visit, or of that earlier one.
  size_t visit(const Visit &Next) {
    const auto [Entry, New] = Best[Next.Where].try_emplace(Next.Node, Visits.size());
    if (!New && Visits[Entry->second].Phase <= Next.Phase)
      return Entry->second;
    const size_t Index = Entry->second = Visits.size();
    Visits.push_back(Next);
    Graph.Ctx.Work.spend(8);
    const auto AtomsOf = [this](uint32_t Node) {
      return static_cast<int64_t>(Graph.state(Node).Atoms.size());
    };
    Queue.emplace(int64_t{2} * Next.Depth + AtomsOf(Next.Node) - AtomsOf(Graph.Roots[Next.Where]),
                  Index);
    if (!New)
      return Index;

    auto &Alike = ByHash[Graph.Nodes[Next.Node].Hash];
    Alike[Next.Where].push_back(Index);
    for (const size_t Other : Alike[1 - Next.Where]) {
      if (!Found && Graph.meet(Next.Node, Visits[Other].Node)) {
        Found.emplace();
        trace(Index);
        trace(Other);
      }
    }
    return Index;
  }

  /// Fills in one side of the join with the steps that led to the visit \p Index.
  void trace(size_t Index) {
    std::vector<Join::Move> &Moves = Found->Sides[Visits[Index].Where];
    for (; Visits[Index].Depth > 0; Index = Visits[Index].Parent)
      Moves.push_back({Visits[Index].Rule, Visits[Index].Node});
    std::reverse(Moves.begin(), Moves.end());
  }

  bool isTooDeep(const Visit &From) {
    if (From.Depth < Graph.Ctx.Config.MaxDepth)
      return false;
    Graph.Stopped = Limit::MaxDepth;
    return true;
  }

  void expand(size_t Index) {
    const Visit From = Visits[Index];
    for (Edges &ByRule : Graph.edges(From.Node)) {
      const int Phase = Allowed(From.Where, From.Phase, ByRule.Rule);
      if (Phase == Rejected || Found || Visits.size() >= 2 * MaxVisits || isTooDeep(From))
        continue;
      const bool Filtered = Graph.Filter && Graph.Ctx.rule(ByRule.Rule).isPropagation();
      for (const uint32_t Target : Graph.follow(From.Node, ByRule, MaxVisits)) {
        const int Next =
            Filtered ? Graph.Filter(From.Where, Phase, Graph.state(From.Node), Graph.state(Target))
                     : Phase;
        if (!Found && Next != Rejected)
          visit({From.Where, Target, Next, From.Depth + 1, Index, ByRule.Rule});
      }
    }
  }

  /// Takes the first allowed step that is no propagation, again and again, from the visit \p Index.
  void followDerivation(size_t Index) {
    std::unordered_set<uint32_t> Seen = {Visits[Index].Node};
    const size_t MaxAtoms = 2 * Graph.state(Visits[Index].Node).Atoms.size() + MaxVisits / 8;
    for (bool Moved = true; Moved && !Found && Seen.size() <= MaxVisits;) {
      const Visit From = Visits[Index];
      Moved = false;
      if (isTooDeep(From) || Graph.state(From.Node).Atoms.size() > MaxAtoms)
        return;
      for (Edges &ByRule : Graph.edges(From.Node)) {
        const int Phase = Allowed(From.Where, From.Phase, ByRule.Rule);
        if (Phase == Rejected || Graph.Ctx.rule(ByRule.Rule).isPropagation())
          continue;
        const std::vector<uint32_t> &Targets = Graph.follow(From.Node, ByRule, 1);
        Moved = !Targets.empty() && Seen.insert(Targets.front()).second;
        if (Moved) {
          Index = visit({From.Where, Targets.front(), Phase, From.Depth + 1, Index, ByRule.Rule});
          break;
        }
      }
    }
  }

  using Entry = std::pair<int64_t, size_t>;

  JoinSearch &Graph;
  const JoinShape &Allowed;
  size_t MaxVisits;
  std::vector<Visit> Visits;
  std::array<std::unordered_map<uint32_t, size_t>, 2> Best;
  std::unordered_map<uint64_t, std::array<std::vector<size_t>, 2>> ByHash;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> Queue;
  std::optional<Join> Found;
};

std::optional<Join> JoinSearch::find(const JoinShape &Allowed, size_t MaxVisits) {
  Stopped.reset();
  if (Roots[LeftSide] == Roots[RightSide])
    return Join();
  if (Tactics.empty())
    return Walk(*this, Allowed, MaxVisits).run();
  for (const JoinShape &Hinted : Tactics)
    if (std::optional<Join> Found = Walk(*this, both(Allowed, Hinted), MaxVisits).run())
      return Found;
  return std::nullopt;
}

} // namespace chrconf
