#include "theory/Fold.h"

#include "ir/Arithmetic.h"
#include "ir/prolog/Floats.h"
#include "theory/Polynomial.h"

#include <cmath>

namespace chrconf {

static const Folded NoValue = {Term(), false};

template <typename T>
static Folded foldComparison(Op Code, const T &A, const T &B) {
  return {Term::boolean(compareValues(Code, A, B))};
}

static Folded foldIntegers(Op Code, const Type &Domain, Int A, Int B) {
  if (isComparison(Code))
    return foldComparison(Code, A, B);
  const bool Divides = hasTrait(Code, OpTrait::Divides);
  const bool Shifts = Code == Op::ShiftLeft || Code == Op::ShiftRight;
  if ((Divides && B == 0) || (Code == Op::PopCount && A < 0) ||
      (Shifts && Domain.Bits != 0 && (B < 0 || B >= Domain.Bits)))
    return NoValue;
  // A sample value for a count is often large, and that must not end a search.
  if (Shifts && Domain.Signed && !computeOnIntegers(Code, A, B))
    return NoValue;
  const Int Value = computeIn(Domain, Code, A, B);
  // A machine computes the quotient even for a remainder, and so may overflow.
  return {Term::integer(Value, Domain), Domain.fits(Divides ? A / B : Value)};
}

template <typename Real>
static Folded foldFloats(Op Code, const Type &Domain, Real A, Real B) {
  if (isComparison(Code))
    return foldComparison(Code, A, B);
  const std::optional<Real> Value = computeOnFloats(Code, A, B);
  return Value ? Folded{Term::floating(*Value, Domain)} : NoValue;
}

static bool isFloat(const Term &T) { return T.type().is(TypeKind::Float); }
static bool isIntegral(const Term &T) {
  return T.type().is(TypeKind::Integer) || T.type().is(TypeKind::Bool);
}

template <typename Real>
static Real toReal(const Term &T) {
  return isFloat(T) ? static_cast<Real>(T.floatValue()) : static_cast<Real>(T.intValue());
}

static Folded castToIntegral(const Type &Domain, const Term &A) {
  if (Domain.is(TypeKind::Bool))
    return {Term::boolean(toReal<double>(A) != 0)};
  if (!isFloat(A))
    return {Term::integer(Domain.wrap(A.intValue()), Domain)};
  if (!(std::fabs(A.floatValue()) < 1e30) || !Domain.fits(static_cast<Int>(A.floatValue())))
    return NoValue;
  return {Term::integer(static_cast<Int>(A.floatValue()), Domain)};
}

/// Prolog computes with integers if the operands and the exact result are integers.
static Folded foldNumbers(Op Code, const Term &A, const Term &B) {
  if (!prolog::needsFloats(Code, A, B))
    return foldIntegers(Code, Type::integer(), A.intValue(), B.intValue());
  if (!isComparison(Code)) {
    const Term Value = prolog::computeWithFloats(Code, A, B);
    return Value ? Folded{Value} : NoValue;
  }
  const std::optional<double> X = prolog::exactDouble(A);
  const std::optional<double> Y = prolog::exactDouble(B);
  return X && Y ? foldComparison(Code, *X, *Y) : NoValue;
}

Folded fold(Op Code, const Type &Domain, const Terms &Args) {
  const Term &A = Args.front();
  const Term &B = Args.back();
  if (A.type().is(TypeKind::String) && B.type().is(TypeKind::String)) {
    constexpr size_t MaxLength = 4096;
    const std::string &Left = A.name().str();
    const std::string &Right = B.name().str();
    if (isComparison(Code))
      return foldComparison(Code, Left, Right);
    if (Code == Op::Min || Code == Op::Max)
      return {(Left < Right) == (Code == Op::Min) ? A : B};
    const bool Concatenates = Code == Op::Add && Left.size() + Right.size() <= MaxLength;
    return Concatenates ? Folded{Term::string(Left + Right)} : NoValue;
  }
  if ((!isIntegral(A) && !isFloat(A)) || (!isIntegral(B) && !isFloat(B)))
    return NoValue;
  switch (Domain.Kind) {
  case TypeKind::Integer:
  case TypeKind::Bool:
    if (Code == Op::Cast)
      return castToIntegral(Domain, A);
    if (isFloat(A) || isFloat(B))
      return NoValue;
    return foldIntegers(Code, Domain, A.intValue(), B.intValue());
  case TypeKind::Float:
    if (Domain.Bits == 32)
      return foldFloats(Code, Domain, toReal<float>(A), toReal<float>(B));
    return foldFloats(Code, Domain, toReal<double>(A), toReal<double>(B));
  case TypeKind::Number:
    return Code == Op::Cast ? Folded{A} : foldNumbers(Code, A, B);
  default:
    return NoValue;
  }
}

Term foldOrdered(Op Code, const Terms &Args, const SourceEvaluator *Evaluator) {
  int Sign = 0;
  if (Args[0] != Args[1]) {
    const Term Less =
        Evaluator != nullptr
            ? Evaluator->call(Term::call(SourceEvaluator::Less, Type::boolean(), Args))
            : Term();
    if (!Less)
      return {};
    Sign = Less.isTrue() ? -1 : 1;
  }
  if (isComparison(Code))
    return Term::boolean(compareValues(Code, Sign, 0));
  return Args[(Sign < 0) == (Code == Op::Min) ? 0 : 1];
}

} // namespace chrconf
