// Exhaustive execution: every derivation from one state, up to a bound on the states.
#pragma once

#include "Interpreter.h"

namespace chrconf::property {

class Exploration {
public:
  Exploration(const Program &Source, const Configuration &Start, Semantics How);

  /// The states, in the order in which they were found.
  const std::vector<Configuration> &states() const { return States; }
  bool reaches(const Configuration &State) const { return Numbers.contains(State); }
  /// The stores of the states in which no rule applies.
  Configurations finalStores() const;
  /// Whether two states were found that certainly reach no common state.
  bool diverges() const;

private:
  /// The states that \p From reaches. Empty unless all of them are known.
  std::set<size_t> reachableFrom(size_t From) const;

  std::vector<Configuration> States;
  std::map<Configuration, size_t> Numbers;
  /// The successors of each state, if all of them are known.
  std::map<size_t, std::vector<size_t>> Successors;
};

} // namespace chrconf::property
