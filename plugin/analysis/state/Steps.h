// The steps of a symbolic state. A head matches and a guard is entailed: neither binds a variable
// of the state, so by monotonicity a step is a step of every instance, in every context.
#pragma once

#include "analysis/state/PreparedClause.h"
#include "analysis/state/State.h"

#include <functional>

namespace chrconf {

struct Match {
  std::vector<uint32_t> Atoms; ///< For each head, its atom.
  Bindings Values;
  Terms Open; ///< The conditions that the state does not entail: equations, then the guard's.
};

enum class Matching : uint8_t {
  Entailed,
  Conditional, ///< Also the matches that depend on a condition on ground values.
};

/// Calls \p Visit until it returns false. Matches that differ by a symmetry are given once.
void forEachMatch(const PreparedClause &C, const State &S, Theory &Logic, Matching How,
                  const std::function<bool(const Match &)> &Visit);

/// The state, normalized, after \p C fires on \p Where.
State fire(const PreparedClause &C, const Match &Where, const State &S, Theory &Logic);

} // namespace chrconf
