// Turns a symbolic state into queries that a user can type.
#pragma once

#include "analysis/refute/Machine.h"
#include "analysis/refute/Sampler.h"

namespace chrconf {

class Instances {
public:
  explicit Instances(Machine &Runner) : Runner(Runner) {}

  /// Calls \p Visit on up to \p Count different queries that are instances of \p General, with the
  /// atoms in the same order and the simplest queries first, until it returns false.
  void forEach(const State &General, size_t Count, const std::function<bool(const State &)> &Visit);

private:
  Machine &Runner;
  std::optional<Domains> Uses;
};

} // namespace chrconf
