// Finds the atoms with which an active atom fires the rule of one occurrence.
//
// Real systems run one loop for each partner, over the atoms that are there when the loop starts,
// and go on with those loops after a body. So does this, and the match that it comes to next is
// alternative 0. The other alternatives are the matches that the loops have yet to reach. Taking
// one leaves the loops where they are, so the matches can fire in any order.
//
// A match that the loops pass over is none that the semantics could still fire: an atom that a body
// adds or wakes has tried that match itself. The exceptions are a passive head and a guard that is
// not monotonic, and there the machine does as the real systems do.
#pragma once

#include "machine/Machine.h"

#include <array>

namespace chrconf::machine {

class PartnerSearch {
public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the arrays are filled as they are used.
  PartnerSearch(Machine &M, const Occurrence &At, AtomId Active, Terms &Values)
      : M(M), At(At), R(M.Table.rules()[At.Rule]), Active(Active), Values(Values) {}

  /// Finds a match whose guard holds, from \p Cursor on, and sets the rule's values by it.
  bool find(uint32_t Cursor);
  /// The atom of each head.
  std::span<const AtomId> tuple() const { return std::span(Tuple).first(R.Heads.size()); }
  /// The cursor at which to go on after the body.
  uint32_t saveCursor();

private:
  /// The candidates that a loop has left, as indexes into the machine's lists.
  struct Loop {
    uint32_t Next;
    uint32_t End;
  };
  using Loops = std::array<Loop, limits::Heads>;

  Loop candidates(size_t Level);
  bool matchHead(uint32_t Head, AtomId Id);
  /// Whether \p Id can be the partner at \p Level, given those before it.
  bool take(size_t Level, AtomId Id);
  /// Runs the loops from \p Level inwards, up to a match that can fire.
  bool scan(size_t Level, Loops &State, bool Resumes);
  bool canFire();
  bool testGuard();
  /// Whether some match that can fire has \p Id at \p Level.
  bool leadsToMatch(size_t Level, AtomId Id);
  /// Lets the plan choose among the matches. Returns whether it took the one that was found.
  bool chooseMatch();

  Machine &M;
  const Occurrence &At;
  const PreparedRule &R;
  AtomId Active;
  Terms &Values;
  std::array<AtomId, limits::Heads> Tuple;
  Loops Position;
  Machine::Mark BeforeGuard; ///< Of the match that was found.
  size_t EffectsBeforeGuard = 0;
};

} // namespace chrconf::machine
