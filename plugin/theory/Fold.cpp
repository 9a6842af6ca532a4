#include "theory/Fold.h"

#include "ir/prolog/Floats.h"
#include "theory/Polynomial.h"

#include <algorithm>
#include <cmath>

namespace chrconf {

static const Folded NoValue = {Term(), false};

template <typename T>
static Folded compareValues(Op Code, const T &A, const T &B) {
  switch (Code) {
  case Op::Eq:
    return {Term::boolean(A == B)};
  case Op::Ne:
    return {Term::boolean(A != B)};
  case Op::Lt:
    return {Term::boolean(A < B)};
  case Op::Le:
    return {Term::boolean(A <= B)};
  case Op::Gt:
    return {Term::boolean(A > B)};
  default:
    return {Term::boolean(A >= B)};
  }
}

static Int divide(Op Code, Int A, Int B) {
  const bool Floors = (Code == Op::FloorDiv || Code == Op::Mod) && A % B != 0 && (A < 0) != (B < 0);
  if (Code == Op::Div || Code == Op::FloorDiv)
    return A / B - (Floors ? 1 : 0);
  return A % B + (Floors ? B : 0);
}

static Folded foldIntegers(Op Code, const Type &Domain, Int A, Int B) {
  if (isComparison(Code))
    return compareValues(Code, A, B);
  Int Value = 0;
  switch (Code) {
  case Op::Add:
  case Op::Sub:
    Value = addIn(Domain, A, Code == Op::Add ? B : -B);
    break;
  case Op::Mul:
    Value = multiplyIn(Domain, A, B);
    break;
  case Op::Neg:
  case Op::Abs:
    Value = addIn(Domain, 0, Code == Op::Neg || A < 0 ? -A : A);
    break;
  case Op::Min:
  case Op::Max:
    Value = Code == Op::Min ? std::min(A, B) : std::max(A, B);
    break;
  default:
    if (B == 0)
      return NoValue;
    return {Term::integer(divide(Code, A, B), Domain), Domain.fits(A / B)};
  }
  return {Term::integer(Value, Domain), Domain.fits(Value)};
}

template <typename Real>
static Folded foldFloats(Op Code, const Type &Domain, Real A, Real B) {
  const auto Result = [&Domain](Real Value) { return Folded{Term::floating(Value, Domain)}; };
  switch (Code) {
  case Op::Add:
    return Result(A + B);
  case Op::Sub:
    return Result(A - B);
  case Op::Mul:
    return Result(A * B);
  case Op::Neg:
    return Result(-A);
  case Op::Div:
    return B == 0 ? NoValue : Result(A / B);
  case Op::Min:
    return Result(std::min(A, B));
  case Op::Max:
    return Result(std::max(A, B));
  case Op::Abs:
    return Result(std::fabs(A));
  case Op::Cast:
    return Result(A);
  default:
    return isComparison(Code) ? compareValues(Code, A, B) : NoValue;
  }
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

/// Prolog keeps to integers while it can.
static Folded foldNumbers(Op Code, const Term &A, const Term &B) {
  if (!isFloat(A) && !isFloat(B) &&
      (Code != Op::Div || B.intValue() == 0 || A.intValue() % B.intValue() == 0))
    return foldIntegers(Code, Type::integer(), A.intValue(), B.intValue());
  if (!isComparison(Code)) {
    const Term Value = prolog::computeWithFloats(Code, A, B);
    return Value ? Folded{Value} : NoValue;
  }
  const std::optional<double> X = prolog::exactDouble(A);
  const std::optional<double> Y = prolog::exactDouble(B);
  return X && Y ? compareValues(Code, *X, *Y) : NoValue;
}

Folded fold(Op Code, const Type &Domain, const Terms &Args) {
  const Term &A = Args.front();
  const Term &B = Args.back();
  if (A.type().is(TypeKind::String) && B.type().is(TypeKind::String)) {
    constexpr size_t MaxLength = 4096;
    const std::string &Left = A.name().str();
    const std::string &Right = B.name().str();
    if (isComparison(Code))
      return compareValues(Code, Left, Right);
    if (Code == Op::Min || Code == Op::Max)
      return {(Left < Right) == (Code == Op::Min) ? A : B};
    const bool Joins = Code == Op::Add && Left.size() + Right.size() <= MaxLength;
    return Joins ? Folded{Term::string(Left + Right)} : NoValue;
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

} // namespace chrconf
