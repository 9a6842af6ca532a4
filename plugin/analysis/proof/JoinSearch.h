// Looks for a join of one peak. The graph of states grows on demand, and is shared by the searches
// for joins of different shapes.
#pragma once

#include "analysis/Context.h"
#include "analysis/proof/JoinShape.h"
#include "analysis/proof/Peak.h"

#include <array>
#include <deque>

namespace chrconf {

struct Join {
  struct Move {
    RuleId Rule;
    uint32_t Node;
  };
  std::array<std::vector<Move>, 2> Sides;

  bool isTrivial() const { return Sides[0].empty() && Sides[1].empty(); }
  bool fits(const JoinShape &Allowed, Side Where) const;
  bool fits(const JoinShape &Allowed) const {
    return fits(Allowed, LeftSide) && fits(Allowed, RightSide);
  }
};

/// A further condition on propagation steps, which looks at their states. It returns the phase
/// after the step, or `Rejected`.
using StepFilter = std::function<int(Side, int Phase, const State &From, const State &To)>;

/// Whether a join may take a step at all.
using MatchFilter = std::function<bool(const PreparedClause &, const Match &, const State &From)>;

class JoinSearch {
public:
  /// \p ThePeak must be modelled.
  JoinSearch(Context &Ctx, const RuleIndex &Index, const Peak &ThePeak, StepFilter Filter = {},
             MatchFilter Admits = {});

  /// Finds a join of the shape \p Allowed that also follows a tactic, if the two rules have any. It
  /// visits about \p MaxVisits states at most.
  std::optional<Join> find(const JoinShape &Allowed, size_t MaxVisits);
  /// The limit that cut the last search short, or none if it saw every state.
  std::optional<Limit> limit() const { return Stopped; }

  size_t size() const { return Nodes.size(); }
  const State &state(size_t Node) const { return *Nodes[Node].Value; }
  uint32_t root(Side Where) const { return Roots[Where]; }

private:
  struct Edges {
    RuleId Rule;
    bool Known = false;
    bool Complete = false;
    std::vector<uint32_t> Targets;
  };
  struct Node {
    const State *Value;
    uint64_t Hash;
    std::optional<std::vector<Edges>> Out;
  };
  class Walk;

  uint32_t intern(State S);
  std::vector<Edges> &edges(uint32_t From);
  const std::vector<uint32_t> &follow(uint32_t From, Edges &ByRule, size_t MaxTargets);
  bool meet(uint32_t A, uint32_t B);

  Context &Ctx;
  const RuleIndex &Index;
  std::vector<JoinShape> Tactics;
  StepFilter Filter;
  MatchFilter Admits;
  std::unordered_map<State, uint32_t> Interned;
  std::deque<Node> Nodes;
  std::array<uint32_t, 2> Roots;
  std::unordered_map<uint64_t, bool> Compared;
  std::optional<Limit> Stopped;
};

} // namespace chrconf
