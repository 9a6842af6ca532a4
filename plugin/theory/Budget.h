// Work is counted, never timed, so that a verdict is the same on every machine.
#pragma once

#include "ir/Limit.h"

#include <algorithm>
#include <cstdint>
#include <optional>

namespace chrconf {

/// Thrown when a computation must stop. It can only ever lead to "unknown".
struct LimitReached {
  Limit Which;

  /// Whether the budget is spent. Any other limit concerns one term, and a search may go on.
  bool isWork() const { return Which == Limit::Work; }
};

/// The work that a computation may still do. One unit is about one attempt to match an atom.
class Budget {
public:
  explicit Budget(uint64_t Units) : Ceiling(Units) {}

  void spend(uint64_t Units) {
    Spent += Units;
    if (Spent > Ceiling)
      throw LimitReached{Limit::Work};
  }
  uint64_t spent() const { return Spent; }
  uint64_t left() const { return Ceiling - std::min(Ceiling, Spent); }

  /// Replaces what is left by \p Units. It must not be called during an `attempt`.
  void grant(uint64_t Units) { Ceiling = Spent + Units; }

  /// Runs \p Task on at most \p Units of what is left. Returns the limit that stopped it, if any.
  template <typename Fn>
  std::optional<LimitReached> attempt(uint64_t Units, Fn &&Task) {
    const uint64_t Outer = Ceiling;
    Ceiling = std::min(Outer, Spent + std::min(Units, left()));
    std::optional<LimitReached> Stopped;
    try {
      Task();
    } catch (const LimitReached &Reached) {
      Stopped = Reached;
    }
    Ceiling = Outer;
    return Stopped;
  }

  /// Runs \p Task, and returns false if it met a term that is too large.
  template <typename Fn>
  static bool withinSize(Fn &&Task) {
    try {
      Task();
    } catch (const LimitReached &Reached) {
      if (Reached.isWork())
        throw;
      return false;
    }
    return true;
  }

private:
  uint64_t Ceiling;
  uint64_t Spent = 0;
};

} // namespace chrconf
