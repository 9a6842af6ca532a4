// Which arguments of an atom may get a binding after it has arrived, and so wake it.
#pragma once

#include "analysis/state/DisjointSets.h"
#include "analysis/state/Symbol.h"

namespace chrconf {

/// It follows variables through the rules, and through the queries that the author has written. It
/// knows nothing of other callers, which may bind any argument that is not declared ground.
class LateBindings {
public:
  explicit LateBindings(const Program &Source);

  bool mayReach(const Symbol &S, size_t Argument);

private:
  size_t position(const Symbol &S, size_t Argument);
  void link(size_t Class, const Term &T);
  void read(const Rule &R);
  void readAtom(const Term &Atom);
  void readGoal(const Term &Goal, bool InGuard);

  const Program &Source;
  /// Argument positions and variables are in one class if they may share an unbound variable.
  DisjointSets Shared;
  const size_t Bound = Shared.add(); ///< The class of what a goal may bind.
  std::unordered_map<Symbol, size_t> Positions;
  std::unordered_map<VarId, size_t> Variables; ///< Those met so far in the rule that is being read.
};

} // namespace chrconf
