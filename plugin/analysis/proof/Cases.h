// Closes a peak: by an invariant, by a join, or case by case.
//
// A ground variable stands for a value, so a condition on ground variables is true or false in each
// instance of the peak, and each case may have a join of its own.
#pragma once

#include "analysis/proof/JoinSearch.h"

namespace chrconf {

struct Case {
  Peak Top;
  Diagram::Closure How = Diagram::Closure::Open;
  std::unique_ptr<JoinSearch> Search; ///< Null if no join was looked for, or it takes no step.
  Join Closing;

  bool isJoined() const { return How == Diagram::Closure::Joined; }
  Diagram describe(bool WithStates) const;
};

using Cases = std::vector<Case>;

struct Effort {
  size_t Visits;    ///< For each search.
  size_t Splits;    ///< For the whole peak.
  size_t Instances; ///< The concrete queries that refutation tries.
  uint64_t Units;   ///< The work for closing one peak, and as much again for refuting it.

  static Effort quick(const Settings &Config) {
    return {std::min<size_t>(Config.MaxStates, 40), 0, 6, Context::share(Config, 200)};
  }
  static Effort moderate(const Settings &Config) {
    return {std::min<size_t>(Config.MaxStates, 200), 48, 40, Context::share(Config, 24)};
  }
  static Effort full(const Settings &Config) {
    return {Config.MaxStates, 200, 150, Context::share(Config, 8)};
  }
};

class CaseAnalysis {
public:
  CaseAnalysis(Context &Ctx, const RuleIndex &Index, Shape Allowed, Effort Spend)
      : Ctx(Ctx), Index(Index), Allowed(std::move(Allowed)), Spend(Spend) {}

  /// Appends the cases of \p Top to \p Out. If it returns false, the last of them is open.
  bool close(Peak Top, Cases &Out);

  std::function<Toll(const Peak &Case)> TollFor; ///< May be empty.

private:
  bool close(Peak Top, Cases &Out, size_t &Splits);

  Context &Ctx;
  const RuleIndex &Index;
  Shape Allowed;
  Effort Spend;
};

/// Conditions on the ground variables of the open case \p Open that its outcome may depend on.
Terms distinctions(const Case &Open, Context &Ctx, const RuleIndex &Index, size_t MaxCount);

/// Whether every instance of \p S matches one of \p Forbidden.
bool isExcluded(const State &S, const Patterns &Forbidden, Theory &Logic);

} // namespace chrconf
