// An abstract interpretation of the refined semantics, by constraint symbols alone. It finds the
// occurrences that can fire, and what the store and the stack may then hold.
#pragma once

#include "analysis/determinism/Outline.h"

#include <functional>

namespace chrconf::determinism {

/// The possible numbers of atoms of one constraint, as a subset of {0, 1, 2, more}.
class Count {
public:
  bool mayReach(size_t Least) const { return (Bits >> std::min<size_t>(Least, Many)) != 0; }
  bool mayBeBelow(size_t Bound) const { return Bound > Many || (Bits & lower(Bound)) != 0; }

  void assumeAtLeast(size_t Least) { Bits &= ~lower(std::min<size_t>(Least, Many)); }
  void assumeBelow(size_t Bound) { Bits &= lower(std::min<size_t>(Bound, Many + 1)); }
  void add() { Bits = ((Bits << 1U) & lower(Many + 1)) | (Bits & (1U << Many)); }
  void remove() { Bits = (Bits >> 1U) | (Bits & (1U << Many)); }
  /// Returns whether that has added a number.
  bool merge(Count Other) {
    const bool Grows = (Other.Bits & ~Bits) != 0;
    Bits |= Other.Bits;
    return Grows;
  }

private:
  static constexpr unsigned Many = 3;
  static unsigned lower(size_t Bound) { return (1U << Bound) - 1; }

  uint8_t Bits = 1;
};

using Census = std::vector<Count>; ///< For each constraint.

/// What may surround an active atom. The census counts it, and the other members leave it out.
struct Scene {
  Census Atoms;
  IndexSet Pending; ///< The occurrences that atoms on the stack have yet to finish.
  IndexSet Stacked; ///< The constraints of those atoms.
  IndexSet Queued;  ///< The constraints that unfinished bodies have yet to add.
  bool IsNested = false;

  bool merge(const Scene &Other);
  bool isPending(const RuleOutline &R) const;
};

/// What the rules certainly do with an active atom, whatever surrounds it.
class Shadowing {
public:
  virtual ~Shadowing() = default;
  /// Whether each match of \p Id would have been taken by an earlier occurrence.
  virtual bool isShadowed(OccurrenceId Id) = 0;
  /// Whether rules with one head remove every atom of \p Id.
  virtual bool neverStays(SymbolId Id) = 0;
};

/// The part of an activation from one occurrence to another, with all that its bodies do.
struct Segment {
  OccurrenceId First = 0;
  OccurrenceId Last = 0;
  /// In a fold, an atom of this constraint leaves the segment once it is past the rule of `Last`.
  std::optional<SymbolId> Carried;
};

class Flow {
public:
  /// All runs of sequences of \p Inputs, from a store at rest with the census \p Start.
  Flow(Outline &Plan, Shadowing &Shadows, const IndexSet &Inputs, Census Start);
  /// All runs of \p Part, from \p Start.
  Flow(Outline &Plan, Shadowing &Shadows, const Segment &Part, const Scene &Start);

  struct Visit {
    std::optional<Scene> Arrival; ///< Before the first firing.
    std::optional<Scene> Firing;  ///< At any firing. None if it never fires.
    IndexSet Callees;             ///< The constraints that its bodies make active.
    bool Wakes = false;           ///< Its body may wake an atom that then fires a rule.
  };
  const Visit &at(OccurrenceId Id) const { return Visits[Id]; }
  bool fires(OccurrenceId Id) const { return Visits[Id].Firing.has_value(); }
  /// The constraints that an atom of one of \p Roots may make active, and \p Roots themselves.
  IndexSet calledFrom(IndexSet Roots) const;

  IndexSet Fired;          ///< Rules.
  IndexSet Skipped;        ///< The rules that a passive head may keep from firing.
  Census AtRest;           ///< Between inputs.
  bool InputWakes = false; ///< An input may narrow a variable, and so wake an atom that fires.

private:
  struct Summary {
    std::optional<Scene> Entry;
    std::optional<Census> Exit;
    IndexSet Touched;     ///< The constraints whose number an activation may change.
    bool IsWoken = false; ///< Some activation is not the first of its atom.
    bool IsRunning = false;
    bool IsCurrent = false; ///< It has been run from `Entry` in this round.
  };
  using Point = std::optional<Scene>; ///< None if it cannot be reached.

  /// Where the findings about one body go.
  struct Frame {
    IndexSet &Callees;
    IndexSet &Touched;
    bool &Wakes;
  };

  void iterate(const std::function<void()> &Roots);
  void tell(SymbolId Input);
  void summarize(SymbolId Id);
  void activate(Point Now, OccurrenceId First, OccurrenceId Last, SymbolId Id, Summary &Out);
  Point tryOccurrence(Scene Now, OccurrenceId Id, Summary &Out);
  bool mayMatch(const Census &Atoms, OccurrenceId Id);
  Point withoutMatch(Scene Now, OccurrenceId Id) const;
  void leave(const Census &Atoms, Summary &Out);

  Point run(const std::vector<Action> &Body, Point Now, const Frame &Caller);
  Point perform(const Action &Goal, Scene Now, const Frame &Caller);
  Point call(SymbolId Id, Scene Now, const Frame &Caller);
  bool wake(Scene &Now, const Frame &Caller);

  Outline &Plan;
  Shadowing &Shadows;
  Segment Part;
  IndexSet Sensitive; ///< The occurrences of sensitive rules.
  std::vector<Visit> Visits;
  std::vector<Summary> Summaries;
  size_t Depth = 0;
  bool Changed = false;
};

} // namespace chrconf::determinism
