// Watches a run, and ends it as endless once that is certain.
//
// An activation has finitely many matches, so a run whose rules fire for ever has a chain of nested
// activations that never return. The *spine* is the chain of those under way. An activation depends
// on the store but not on what lies under it. So if one leads to a nested activation that will
// behave as it did, neither returns, whatever the stack and the older choice points hold.
//
// There are two ways to know that it will:
//
// - The state *repeats*, up to the names of variables. Ground atoms that no search has looked at in
//   the meantime may differ, and so pile up: the next round makes the same searches, with the same
//   results, and does not look at them either. This holds for any goals, and through backtracking.
// - `Induction.h` covers atoms that pile up where rules do look, and values that grow.
//
// Until the spine is long, watching costs a few words for each activation. Earlier states are then
// rebuilt from the trails, so that the cycle can start as early as it really does.
#pragma once

#include "machine/Bindings.h"
#include "machine/endless/PastState.h"

namespace chrconf::machine {

class Machine;
struct Circuit;

class LoopWatch {
public:
  LoopWatch(Machine &M, size_t Constraints) : M(M), LastSought(Constraints) {}

  /// The new atom \p Active becomes active. It may end the run.
  void enter(AtomId Active);
  /// The machine goes on with the frame \p Frame, or has dropped the frames from there on.
  void leaveFor(size_t Frame) {
    while (!Spine.empty() && Spine.back().FirstFrame > Frame)
      Spine.pop_back();
  }
  void noteSearch(ConstraintId Sought) { LastSought[Sought] = Activations; }
  void noteWake(AtomId Woken);

  /// Whether the run is certain never to end. If so, its record now ends with the first round.
  bool certify();
  /// What the proofs have cost. It does not count against the run's limit.
  uint64_t work() const { return Spent; }

private:
  /// An activation on the spine, and the time at which it began.
  struct Link {
    AtomId Atom = 0;
    size_t FirstFrame = 0;
    Bindings::Mark Variables;
    Store::Mark Atoms = 0;
    uint64_t Activations = 0;
    size_t Firings = 0;
    size_t Choices = 0;
    size_t Effects = 0;
    uint64_t OutsideAccesses = 0;
  };
  struct Wake {
    AtomId Woken = 0;
    AtomId Atoms = 0; ///< How many there had been by then.
  };
  /// Two places on the spine, one round apart.
  struct Cycle {
    size_t Start = 0;
    size_t Period = 0;
  };

  PastState stateAt(size_t Place);
  bool takesFirstChoices(size_t Place) const;
  void record(const Cycle &Found);

  // Repeats.cpp
  std::optional<Cycle> findRepeat(const Terms &Actives);
  bool repeats(const Cycle &Candidate);
  bool isOrderDisturbed(const PastState &Before, const PastState &After) const;

  // Growth.cpp
  std::optional<Cycle> findGrowth(const Terms &Actives);
  std::optional<Cycle> proveGrowth(size_t First, size_t Last, size_t Period);
  bool growsFrom(const Cycle &Candidate);

  Machine &M;
  std::vector<Link> Spine;
  std::vector<Wake> Wakes;
  uint64_t Activations = 0;
  /// For each constraint, the number of activations when it was last searched.
  std::vector<uint64_t> LastSought;
  size_t NextCheck = 24; ///< In firings.
  uint64_t Spent = 0;
};

} // namespace chrconf::machine
