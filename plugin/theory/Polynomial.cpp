#include "theory/Polynomial.h"

#include "ir/Arithmetic.h"
#include "theory/Budget.h"

#include <iterator>

namespace chrconf {

static Int magnitude(Int Value) { return Value < 0 ? -Value : Value; }

Int computeIn(const Type &Domain, Op Code, Int A, Int B) {
  // The exact product of two unsigned 64-bit numbers may be too large for an `Int`.
  if (Code == Op::Mul && Domain.isUnsigned())
    return Domain.wrap(static_cast<uint64_t>(A) * static_cast<uint64_t>(B));
  if (Code == Op::ShiftLeft && Domain.isUnsigned() && B >= 0 && B < 64)
    return Domain.wrap(static_cast<uint64_t>(A) << static_cast<unsigned>(B));
  const std::optional<Int> Exact = computeOnIntegers(Code, A, B);
  if (!Exact)
    throw LimitReached{Limit::IntegerSize};
  return Domain.isUnsigned() && hasTrait(Code, OpTrait::Wraps) ? Domain.wrap(*Exact) : *Exact;
}

/// The coefficients of nearly all polynomials are signed, and so small that nothing overflows.
static bool areSmall(const Type &Domain, Int A, Int B) {
  return Domain.Signed && A == static_cast<int32_t>(A) && B == static_cast<int32_t>(B);
}
static Int sum(const Type &Domain, Int A, Int B) {
  return areSmall(Domain, A, B) ? A + B : computeIn(Domain, Op::Add, A, B);
}
static Int product(const Type &Domain, Int A, Int B) {
  return areSmall(Domain, A, B) ? A * B : computeIn(Domain, Op::Mul, A, B);
}

static bool computesIn(const Term &T, const Type &Domain) {
  const Type &Own = T.domain();
  return T.isOperation() && isRingOperator(T.op()) && Own.is(TypeKind::Integer) &&
         Own.Signed == Domain.Signed && (Own.Signed || Own.Bits == Domain.Bits);
}

Polynomial::Polynomial(const Term &Expression, const Type &Domain) : Domain(Domain) {
  if (Expression.isLiteral()) {
    addMonomial({}, Expression.intValue());
  } else if (!computesIn(Expression, Domain)) {
    addMonomial({Expression}, 1);
  } else if (Expression.is(Op::Mul)) {
    if (!multiply({Expression.arg(0), Domain}, {Expression.arg(1), Domain}))
      addMonomial({Expression}, 1);
  } else if (Expression.is(Op::Neg)) {
    add({Expression.arg(0), Domain}, -1);
  } else {
    *this = Polynomial(Expression.arg(0), Domain);
    add({Expression.arg(1), Domain}, Expression.is(Op::Add) ? 1 : -1);
  }
}

void Polynomial::addMonomial(const Terms &Monomial, Int Coefficient) {
  const auto Entry = Coefficients.try_emplace(Monomial, 0).first;
  Entry->second = sum(Domain, Entry->second, Coefficient);
  if (Entry->second == 0)
    Coefficients.erase(Entry);
}

void Polynomial::add(const Polynomial &Other, Int Factor) {
  for (const auto &[Monomial, Coefficient] : Other.Coefficients)
    addMonomial(Monomial, product(Domain, Coefficient, Factor));
}

/// Adds the product of \p A and \p B, or returns false if its expansion would be large.
bool Polynomial::multiply(const Polynomial &A, const Polynomial &B) {
  constexpr size_t MaxMonomials = 64;
  if (!A.isConstant() && !B.isConstant() &&
      A.Coefficients.size() * B.Coefficients.size() > MaxMonomials)
    return false;
  for (const auto &[Left, LeftFactor] : A.Coefficients) {
    for (const auto &[Right, RightFactor] : B.Coefficients) {
      Terms Product;
      std::merge(Left.begin(), Left.end(), Right.begin(), Right.end(), std::back_inserter(Product));
      addMonomial(Product, product(Domain, LeftFactor, RightFactor));
    }
  }
  return true;
}

Int Polynomial::constant() const {
  const auto Entry = Coefficients.find({});
  return Entry == Coefficients.end() ? 0 : Entry->second;
}

Term Polynomial::toTerm() const {
  const Type AsSigned = Type::integer(Domain.Signed ? 0 : Domain.Bits);
  Term Sum;
  const auto Append = [&](const Terms &Monomial, Int Coefficient) {
    const Int Size = magnitude(Coefficient);
    Term Product = Size != 1 || Monomial.empty() ? Term::integer(Size, Domain) : Term();
    for (const Term &Factor : Monomial)
      Product = Product ? Term::operation(Op::Mul, Domain, {Product, Factor}) : Factor;
    if (Sum)
      Sum = Term::operation(Coefficient > 0 ? Op::Add : Op::Sub, Domain, {Sum, Product});
    else
      Sum = Coefficient > 0 ? Product : Term::operation(Op::Neg, Domain, {Product});
  };
  if (isConstant())
    return Term::integer(constant(), Domain);
  for (const bool Positive : {true, false})
    for (const auto &[Monomial, Coefficient] : Coefficients)
      if (!Monomial.empty() && (AsSigned.wrap(Coefficient) > 0) == Positive)
        Append(Monomial, AsSigned.wrap(Coefficient));
  if (constant() != 0)
    Append({}, AsSigned.wrap(constant()));
  return Sum;
}

} // namespace chrconf
