// The critical peaks of two clauses, listed from the rules alone.
#pragma once

#include "verify/proof/State.h"

namespace chrconf::verify {

/// Two clauses, and which of their heads fall on the same atoms.
struct Overlap {
  const Schema *First = nullptr;
  const Schema *Second = nullptr;
  std::vector<std::pair<uint32_t, uint32_t>> Pairing;

  /// The same overlap, seen from the other side.
  Overlap mirrored() const;
  /// Equal for overlaps that an exchange of heads turns into each other. Their peaks differ only in
  /// the names of variables.
  std::vector<uint32_t> orbit() const;
};

/// The variables of `Second` are numbered on after those of `First`.
struct Peak {
  State Ancestor;
  Redex Left;
  Redex Right;
};

/// None if the equations, the guards and \p Case have certainly no solution.
std::optional<Peak> peakOf(Session &Run, const Overlap &Where, const Terms &Case);

/// Calls \p Visit on an overlap from each orbit whose heads unify, and in which some paired atom is
/// removed. It leaves out a clause laid on itself head by head: that is one step, twice.
void forEachOverlap(Session &Run, const Schema &First, const Schema &Second,
                    const std::function<void(const Overlap &)> &Visit);

} // namespace chrconf::verify
