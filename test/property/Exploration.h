// Exhaustive execution: every derivation from one state, up to a bound on the states.
#pragma once

#include "Interpreter.h"

namespace chrconf::property {

class Exploration {
public:
  Exploration(const Program &Source, const Configuration &Start, Semantics How);

  /// In the order in which they were found.
  const std::vector<Configuration> &states() const { return States; }
  bool reaches(const Configuration &State) const { return Numbers.contains(State); }
  /// The stores of the states in which no rule applies.
  Configurations finalStores() const;
  /// Whether two states were found that certainly have no common future.
  bool diverges() const;

private:
  /// Empty unless all that \p From reaches is known.
  std::set<size_t> futureOf(size_t From) const;

  std::vector<Configuration> States;
  std::map<Configuration, size_t> Numbers;
  std::map<size_t, std::vector<size_t>> Successors; ///< Of the states for which all are known.
};

} // namespace chrconf::property
