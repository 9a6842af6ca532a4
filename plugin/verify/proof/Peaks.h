// The critical peaks of two clauses, listed from the rules alone.
#pragma once

#include "verify/proof/State.h"

namespace chrconf::verify {

/// Two clauses, and the pairs of their heads that match the same atom.
struct Overlap {
  const ClassifiedClause *First = nullptr;
  const ClassifiedClause *Second = nullptr;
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

/// The trivial peak of \p C with itself, whose ancestor is its heads. None if it cannot fire.
std::optional<Peak> mostGeneralStep(Session &Run, const ClassifiedClause &C);

/// Calls \p Visit on one overlap from each orbit whose heads unify, and in which some paired atom
/// is removed. It leaves out the trivial overlap that pairs each head of a clause with itself.
void forEachOverlap(Session &Run, const ClassifiedClause &First, const ClassifiedClause &Second,
                    const std::function<void(const Overlap &)> &Visit);

} // namespace chrconf::verify
