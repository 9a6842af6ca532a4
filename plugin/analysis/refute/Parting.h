// Shows that two states never meet again. `Conflict::Evidence` lists the ways.
#pragma once

#include "analysis/refute/Futures.h"

namespace chrconf {

struct Parting {
  uint32_t Left = 0; ///< A node of the left futures.
  uint32_t Right = 0;
  Conflict::Evidence Why = Conflict::Evidence::FinalStates;
};

/// A state of \p Left and a state of \p Right whose futures are disjoint. They may be one object.
std::optional<Parting> findParting(const Futures &Left, const Futures &Right, Machine &Runner,
                                   size_t MaxStates);

/// What the rules that can still fire may do to a state, judging by the symbols of its atoms.
class Outlook {
public:
  /// \p S must be exact, and outlive the outlook.
  Outlook(const State &S, Machine &Runner);
  /// Whether the two states differ in a way that no such rule can change.
  bool staysApartFrom(const Outlook &Other) const;

private:
  bool keepsMoreThan(const Outlook &Other) const;

  const State *Now;
  bool MayFail = false;
  bool MayBind = false;
  bool MayDoAnything = false;
  std::unordered_set<Symbol> Added;
  std::unordered_set<Symbol> Removed;
  std::unordered_set<Symbol> Emptied; ///< Removed by a rule that neither keeps nor adds one.
};

/// A finite over-approximation of a state's futures, in which an atom that propagation has added is
/// present any number of times.
class Saturation {
public:
  /// None if there is none within \p MaxStates. \p S must be exact.
  static std::optional<Saturation> of(const State &S, Machine &Runner, size_t MaxStates);
  bool isDisjointFrom(const Saturation &Other, Budget &Work) const;

private:
  struct Summary {
    bool Failed = false;
    Terms Globals; ///< These all have their locals anonymized.
    Terms Counted; ///< Sorted.
    Terms Unlimited;
  };
  std::vector<Summary> Reached;
};

} // namespace chrconf
