// Satisfiability and entailment in the built-in theory.
//
// Both are sound but incomplete. "Unsatisfiable" and "entailed" are certain, and proofs rest on
// them. Their opposites mean "not shown".
#pragma once

#include "theory/Solver.h"

#include <unordered_map>

namespace chrconf {

class Theory {
public:
  Theory(const Program &Source, Solver &Arithmetic, Budget &Work)
      : Source(Source), Arithmetic(Arithmetic), Work(Work), Rewriter(Source, Work) {}

  const Program &program() const { return Source; }
  Budget &budget() { return Work; }
  Solver &solver() { return Arithmetic; }
  Simplifier &simplifier() { return Rewriter; }

  /// \p Constraints are the residual ones of a `BuiltinStore`.
  bool isUnsatisfiable(const Terms &Constraints);
  /// \p Condition is in normal form.
  bool entails(const Terms &Constraints, const Term &Condition);

  /// How often the solver has run out of its budget.
  uint64_t timesGivenUp() const { return GivenUp; }

private:
  bool provesUnsatisfiable(const Terms &Conditions);
  bool hasKnownSolution(const Terms &Conditions);
  bool satisfies(const Bindings &Values, const Terms &Conditions, const Terms &Variables);

  const Program &Source;
  Solver &Arithmetic;
  Budget &Work;
  Simplifier Rewriter;
  std::unordered_map<Term, bool> Unsatisfiable;
  std::vector<Bindings> Solutions; ///< The most recently useful first.
  uint64_t GivenUp = 0;
};

/// A hash of the types of the variables in \p T, which comparing terms ignores.
uint64_t typeSignature(const Term &T);

} // namespace chrconf
