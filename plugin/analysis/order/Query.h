// Queries as sequences of atoms: their variables, the orders that are alike, and keys.
#pragma once

#include "analysis/refute/Random.h"
#include "ir/Program.h"

namespace chrconf {

template <typename T>
void shuffle(std::vector<T> &Items, Random &Rng) {
  for (size_t Left = Items.size(); Left > 1; --Left)
    std::swap(Items[Left - 1], Items[Rng.below(Left)]);
}

/// \p Query with its variables numbered from 0 in order of occurrence, and each named differently.
Terms withTidyVariables(const Terms &Query);

uint64_t hashOf(const Terms &Query);

/// Up to \p Most other queries that differ from \p Query only in the order of the facts between one
/// command and the next. If there are no more than that, they are all there.
std::vector<Terms> alikeOrders(const Terms &Query, const InputSet &Inputs, size_t Most,
                               Random &Rng);

/// \p Query with the facts between its commands in the order of \p Inputs.
Terms inNaturalOrder(Terms Query, const InputSet &Inputs);

/// The alike queries that \p Query gives when one fact moves, the shortest moves first.
std::vector<Terms> withOneFactMoved(const Terms &Query, const InputSet &Inputs);

/// Says that no two atoms of a constraint agree in some arguments.
struct Key {
  Symbol Constraint;
  std::vector<size_t> Arguments; ///< If there are none, there is at most one atom.

  bool holdsIn(const Terms &Atoms) const;
  Invariant asInvariant(const Program &Source) const;
  friend bool operator==(const Key &, const Key &) = default;
};

} // namespace chrconf
