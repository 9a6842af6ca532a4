// The states that one concrete state can reach in the abstract semantics, as far as they have been
// explored.
#pragma once

#include "analysis/refute/Random.h"
#include "analysis/run/Interpreter.h"

#include <deque>

namespace chrconf {

/// Which steps a derivation prefers.
struct Strategy {
  enum class Propagation : uint8_t { Never, Last, First, AnyTime } When = Propagation::Last;
  bool TakesChoices = false; ///< Whether it may follow one of several answers of a body.
  size_t MaxSuccessors = 8;  ///< How many steps are listed for the state where it ends.
};

class ReachableStates {
public:
  struct Node {
    Configuration<AbstractSemantics> Value;
    const State *Key = nullptr; ///< `Value`, normalized.
    uint32_t Parent = 0;
    Firing Via;
    uint32_t Depth = 0;
    bool Expanded = false;
    bool Complete = false; ///< The state is exact, and `Next` is certain to hold every successor.
    std::vector<uint32_t> Next;

    bool isFinal() const { return Complete && Next.empty(); }
  };

  ReachableStates(RuleApplier &Applier, State Root);

  /// Follows one derivation for as long as it reaches new states, and returns where it ends. The
  /// seed 0 takes the rules in order.
  uint32_t followDerivation(uint64_t Seed, const Strategy &How = {});
  /// Explores breadth first from \p Start, until \p MaxStates more states are known.
  void exploreBreadthFirst(size_t MaxStates, uint32_t Start = 0);

  const std::deque<Node> &nodes() const { return Nodes; }
  /// Where each derivation that was followed ended.
  const std::vector<uint32_t> &derivationEnds() const { return Ends; }
  /// Whether the two have a known state in common.
  bool meets(const ReachableStates &Other) const;
  std::vector<Firing> pathTo(uint32_t Target) const;
  /// The last state on the path to \p Target before it follows one of several answers.
  uint32_t beforeAnyChoice(uint32_t Target) const;
  /// All that \p Start reaches, itself first. Empty if that is not known.
  std::vector<uint32_t> closureOf(uint32_t Start) const;
  /// Sets of states that no step leaves, each with its shallowest state first. Final states come
  /// before larger sets.
  std::vector<std::vector<uint32_t>> closedSets(size_t MaxCount) const;

private:
  uint32_t intern(State &&S, uint32_t Parent, const Firing &Via);
  void expand(uint32_t From, size_t MaxSuccessors);
  std::optional<uint32_t> nextState(uint32_t From, Random *Rng, const Strategy &How,
                                    const std::vector<bool> &OnPath);
  std::vector<bool> mayLeave() const;

  RuleApplier &Applier;
  Interpreter<AbstractSemantics> Interp;
  std::deque<Node> Nodes;
  std::unordered_map<State, uint32_t> Interned;
  std::vector<uint32_t> Ends;
};

} // namespace chrconf
