// A rule in the normal form that proofs work on: a conjunctive guard, and a straight-line body.
//
// A rule has one clause for each disjunct of its guard and each branch of its body. Equations of
// the guard are solved into the heads, locals that are defined are replaced by their definitions,
// each operand has the type of its operation, and each division is preceded by a test for zero.
#pragma once

#include "theory/Theory.h"

namespace chrconf {

struct Clause {
  RuleId Rule = 0;
  uint32_t Alternative = 0;
  /// One more than the greatest variable id. Variables keep the ids that they have in the rule.
  VarId Variables = 0;

  Terms Heads; ///< As in `Rule::heads()`. A variable matches only the terms that its type admits.
  size_t KeptCount = 0;
  Terms Guard; ///< Over the variables of the heads.
  Terms Added; ///< The atoms of the body.
  Terms Goals; ///< The built-ins of the body.

  /// Variables of the heads, with the types that a run without Prolog errors gives them.
  Terms Presumed;
  /// Whether some operand may be unbound as far as the declarations say.
  bool WaitsForOperands = false;
  /// A goal that proofs cannot reason about, or null. If there is one, the heads and the guard only
  /// over-approximate where the rule applies, and the body must not be used.
  Term Unmodelled;

  bool removes(size_t Head) const { return Head >= KeptCount; }
  bool isPropagation() const { return KeptCount == Heads.size(); }
  bool alwaysFails() const;
};

/// The clauses of \p Source, without those whose guard is certainly unsatisfiable.
std::vector<Clause> clausesOf(const Rule &Source, RuleId Id, Theory &Logic);
/// The ways to match \p Forbidden, as clauses that keep all their heads and have no body.
std::vector<Clause> clausesOf(const Invariant &Forbidden, Theory &Logic);

/// One more than the greatest variable id in \p Source.
VarId variableCount(const Rule &Source);

} // namespace chrconf
