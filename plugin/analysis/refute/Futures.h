// The states that one concrete state can reach, as far as they have been explored.
#pragma once

#include "analysis/refute/Machine.h"
#include "analysis/refute/Random.h"

#include <deque>

namespace chrconf {

class Futures {
public:
  struct Node {
    State Value;
    const State *Key = nullptr; ///< `Value`, normalized.
    uint32_t Parent = 0;
    Firing Via;
    uint32_t Depth = 0;
    bool Expanded = false;
    bool Complete = false; ///< The state is exact, and `Next` is certain to hold every successor.
    std::vector<uint32_t> Next;

    bool isFinal() const { return Complete && Next.empty(); }
  };

  Futures(Machine &Runner, State Root);

  /// Follows one derivation for as long as it reaches new states. The seed 0 takes the rules in
  /// order, and propagation last.
  void dive(uint64_t Seed);
  /// Explores breadth first, until \p MaxStates states are known.
  void widen(size_t MaxStates);

  const std::deque<Node> &nodes() const { return Nodes; }
  /// Where each dive ended.
  const std::vector<uint32_t> &depths() const { return Bottoms; }
  bool meets(const Futures &Other) const;
  std::vector<Firing> pathTo(uint32_t Target) const;
  /// Sets of states that no step leaves, each with its shallowest state first. Final states come
  /// before larger sets.
  std::vector<std::vector<uint32_t>> closedSets(size_t MaxCount) const;

private:
  uint32_t intern(State S, uint32_t Parent, Firing Via);
  void expand(uint32_t From, size_t MaxSuccessors);
  std::optional<uint32_t> descend(uint32_t From, Random *Dice, const std::vector<bool> &OnPath);
  std::vector<bool> mayLeave() const;

  Machine &Runner;
  std::deque<Node> Nodes;
  std::unordered_map<State, uint32_t> Interned;
  std::vector<uint32_t> Bottoms;
};

} // namespace chrconf
