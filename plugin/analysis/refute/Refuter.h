// Looks for a query with two derivations that never meet again.
#pragma once

#include "analysis/proof/Cases.h"
#include "analysis/refute/Instances.h"

namespace chrconf {

/// Calls \p Visit on states with the heads of \p Sensitive and of a rule that may bind a variable
/// that \p Sensitive tests, until it returns false.
void forEachBindingState(Context &Ctx, RuleId Sensitive,
                         const std::function<bool(const State &)> &Visit);

class Refuter {
public:
  explicit Refuter(Context &Ctx) : Applier(Ctx), Queries(Applier), Ctx(Ctx) {}

  /// Where the choice that decides the result may lie.
  enum class Fork : uint8_t {
    AtPeak,   ///< Skips the instances whose two sides meet, since a later choice is at fault there.
    Anywhere, ///< Tries those instances too: all peaks can join in a program that is not confluent.
  };
  std::optional<Conflict> refute(const Peak &ThePeak, const Effort &Limits, Fork Where);
  /// Tries the instances of \p General, and lets the derivations fork anywhere.
  std::optional<Conflict> refute(const State &General, const Effort &Limits);
  /// Tries queries in which another rule binds a variable that \p Sensitive tests. That rule is not
  /// monotonic, so the binding may change what it does.
  std::optional<Conflict> refuteByBinding(RuleId Sensitive, const Effort &Limits);

  RuleApplier Applier;
  Instances Queries;

private:
  using Trial = std::function<std::optional<Conflict>(const State &Query, size_t Visits)>;
  std::optional<Conflict> tryInstances(const State &General, const Effort &Limits,
                                       const Trial &Refute);
  bool raisesNoError(const State &Query);
  std::optional<Conflict> refuteInstance(const State &Query, const Peak &ThePeak, size_t Visits,
                                         Fork Where);

  Context &Ctx;
};

} // namespace chrconf
