// A normal form for integer sums and products, which decides most equalities without the solver.
#pragma once

#include "ir/Term.h"

#include <map>

namespace chrconf {

/// Over the mathematical integers for a signed domain, and modulo 2^n for an unsigned one.
class Polynomial {
public:
  /// Whatever in \p Expression is not a sum or product in \p Domain becomes an indeterminate.
  Polynomial(const Term &Expression, const Type &Domain);

  Term toTerm() const;
  bool isConstant() const { return Coefficients.size() == Coefficients.count({}); }
  Int constant() const;
  /// Each product of indeterminates, sorted, with its coefficient, which is not zero.
  const std::map<Terms, Int> &monomials() const { return Coefficients; }

  void add(const Polynomial &Other, Int Factor);

private:
  void addMonomial(const Terms &Monomial, Int Coefficient);
  bool multiply(const Polynomial &A, const Polynomial &B);

  Type Domain;
  std::map<Terms, Int> Coefficients;
};

/// The arithmetic operator \p Code in the integer type \p Domain. A divisor must not be zero. A
/// signed result is exact, and throws `LimitReached` if it is too large to compute with.
Int computeIn(const Type &Domain, Op Code, Int A, Int B);

} // namespace chrconf
