// Looks for a query with two derivations that never meet again.
#pragma once

#include "analysis/proof/Cases.h"
#include "analysis/refute/Instances.h"

namespace chrconf {

class Refuter {
public:
  explicit Refuter(Context &Ctx) : Applier(Ctx), Queries(Applier), Ctx(Ctx) {}

  /// Where the two derivations may part.
  enum class Fork : uint8_t {
    AtPeak,   ///< Passes over the instances whose two sides meet: a later choice is at fault there.
    Anywhere, ///< Every peak can join in a program that is not confluent.
  };
  std::optional<Conflict> refute(const Peak &Top, const Effort &Spend, Fork Where);
  /// From the instances of \p General, wherever the derivations fork.
  std::optional<Conflict> refute(const State &General, const Effort &Spend);
  /// For a rule that is not monotonic: a binding elsewhere may change what it does.
  std::optional<Conflict> refuteByBinding(RuleId Sensitive, const Effort &Spend);

  RuleApplier Applier;
  Instances Queries;

private:
  using Trial = std::function<std::optional<Conflict>(const State &Query, size_t Visits)>;
  std::optional<Conflict> tryInstances(const State &General, const Effort &Spend,
                                       const Trial &Refute);
  bool raisesNoError(const State &Query);
  std::optional<Conflict> refuteInstance(const State &Query, const Peak &Top, size_t Visits,
                                         Fork Where);

  Context &Ctx;
};

} // namespace chrconf
