// Turns a symbolic state into queries that a user can type.
#pragma once

#include "analysis/refute/Sampler.h"
#include "analysis/run/RuleApplier.h"

namespace chrconf {

class Instances {
public:
  explicit Instances(RuleApplier &Applier) : Applier(Applier) {}

  /// Calls \p Visit on up to \p Count different queries that are instances of \p General, with the
  /// atoms in the same order and the simplest queries first, until it returns false.
  void forEach(const State &General, size_t Count, const std::function<bool(const State &)> &Visit);

private:
  RuleApplier &Applier;
  std::optional<ArgumentUses> Uses;
};

} // namespace chrconf
