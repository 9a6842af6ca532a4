#include "Oracle.h"

#include <cmath>

namespace chrconf::test {

namespace {

using Fault = Meaning::Fault;

[[noreturn]] void noValue(Fault Why = Fault::Other) {
  throw Why; // NOLINT(misc-throw-by-value-catch-by-reference)
}

bool isReal(const Term &Value) { return Value.type().is(TypeKind::Float); }
bool isWhole(const Term &Value) { return Value.type().is(TypeKind::Integer); }

Int truncated(Int Value, const Type &Ty) {
  switch (Ty.Bits) {
  case 0:
    return Value;
  case 8:
    return Ty.Signed ? Int{static_cast<int8_t>(Value)} : Int{static_cast<uint8_t>(Value)};
  case 32:
    return Ty.Signed ? Int{static_cast<int32_t>(Value)} : Int{static_cast<uint32_t>(Value)};
  default:
    return Ty.Signed ? Int{static_cast<int64_t>(Value)} : Int{static_cast<uint64_t>(Value)};
  }
}

template <typename T>
Term compared(Op Code, const T &L, const T &R) {
  const bool Less = L < R;
  const bool Greater = R < L;
  const bool Equal = L == R;
  switch (static_cast<ComparisonOp>(Code)) {
  case ComparisonOp::Eq:
    return Term::boolean(Equal);
  case ComparisonOp::Ne:
    return Term::boolean(!Equal);
  case ComparisonOp::Lt:
    return Term::boolean(Less);
  case ComparisonOp::Le:
    return Term::boolean(Less || Equal);
  case ComparisonOp::Gt:
    return Term::boolean(Greater);
  case ComparisonOp::Ge:
    return Term::boolean(Greater || Equal);
  }
  wrongOpClass();
}

template <typename Real>
Real asReal(const Term &Value) {
  return isReal(Value) ? static_cast<Real>(Value.floatValue())
                       : static_cast<Real>(Value.intValue());
}

/// The operations that integers and floats share.
template <typename T>
T computed(Op Code, T L, T R) {
  switch (static_cast<ArithmeticOp>(Code)) {
  case ArithmeticOp::Add:
    return L + R;
  case ArithmeticOp::Sub:
    return L - R;
  case ArithmeticOp::Mul:
    return L * R;
  case ArithmeticOp::Neg:
    return -L;
  case ArithmeticOp::Min:
    return R < L ? R : L;
  case ArithmeticOp::Max:
    return L < R ? R : L;
  case ArithmeticOp::Abs:
    return L < 0 ? -L : L;
  case ArithmeticOp::Cast:
    return L;
  case ArithmeticOp::Div: // `onIntegers` derives the other three from the quotient.
  case ArithmeticOp::Rem:
  case ArithmeticOp::FloorDiv:
  case ArithmeticOp::Mod:
    if (R == 0)
      noValue(Fault::ZeroDivisor);
    return L / R;
  }
  wrongOpClass();
}

template <typename Real>
Term onReals(Op Code, const Type &Ty, const Term &L, const Term &R) {
  if (isComparison(Code))
    return compared(Code, asReal<Real>(L), asReal<Real>(R));
  return Term::floating(computed(Code, asReal<Real>(L), asReal<Real>(R)), Ty);
}

struct Evaluator {
  const Terms &Values;
  Overflow Signed;

  Term onIntegers(Op Code, const Type &Ty, Int L, Int R) const {
    if (isComparison(Code))
      return compared(Code, L, R);
    if (Code == Op::Mul && Ty.isUnsigned())
      return Term::integer(truncated(static_cast<uint64_t>(L) * static_cast<uint64_t>(R), Ty), Ty);
    if (Code == Op::Mul && std::fabs(static_cast<double>(L) * static_cast<double>(R)) > 1e36)
      noValue();
    Int Result = computed(Code, L, R);
    if ((Code == Op::FloorDiv || Code == Op::Mod) && (R > 0 ? Result * R > L : Result * R < L))
      --Result;
    if (Ty.Signed && Signed == Overflow::IsFault && truncated(Result, Ty) != Result)
      noValue();
    if (Code == Op::Rem || Code == Op::Mod)
      Result = L - Result * R;
    return Term::integer(Ty.Signed ? Result : truncated(Result, Ty), Ty);
  }

  Term onNumbers(Op Code, const Term &L, const Term &R) const {
    if (isWhole(L) && isWhole(R) &&
        (Code != Op::Div || R.intValue() == 0 || L.intValue() % R.intValue() == 0))
      return onIntegers(Code, Type::integer(), L.intValue(), R.intValue());
    // Prolog's -0.0 is a term of its own, which no literal stands for.
    if (!isComparison(Code) && Code != Op::Min && Code != Op::Max)
      if (const double Result = computed(Code, asReal<double>(L), asReal<double>(R));
          Result == 0 && std::signbit(Result))
        noValue();
    if (Code != Op::Min && Code != Op::Max)
      return onReals<double>(Code, Type::floating(), L, R);
    if (asReal<double>(L) == asReal<double>(R) && isReal(L) != isReal(R))
      noValue();
    return computed(Code, asReal<double>(L), asReal<double>(R)) == asReal<double>(L) ? L : R;
  }

  static Term toInteger(const Term &Value, const Type &Ty) {
    if (!isReal(Value))
      return Term::integer(truncated(Value.intValue(), Ty), Ty);
    if (!(std::fabs(Value.floatValue()) < 1e20))
      noValue();
    const auto Result = static_cast<Int>(Value.floatValue());
    if (truncated(Result, Ty) != Result)
      noValue();
    return Term::integer(Result, Ty);
  }

  Term onScalars(Op Code, const Type &Ty, const Term &L, const Term &R) const {
    if (L.isCompound() || R.isCompound())
      noValue();
    switch (Ty.Kind) {
    case TypeKind::String:
      if (isComparison(Code))
        return compared(Code, L.name().str(), R.name().str());
      return (R.name().str() < L.name().str()) == (Code == Op::Min) ? R : L;
    case TypeKind::Float:
      return Ty.Bits == 32 ? onReals<float>(Code, Ty, L, R) : onReals<double>(Code, Ty, L, R);
    case TypeKind::Number:
      return onNumbers(Code, L, R);
    default:
      if (Code != Op::Cast)
        return onIntegers(Code, Ty, L.intValue(), R.intValue());
      return Ty.is(TypeKind::Bool) ? Term::boolean(asReal<double>(L) != 0) : toInteger(L, Ty);
    }
  }

  Term value(const Term &T) const {
    if (T.isVariable())
      return Values.at(T.id());
    if (T.isLiteral())
      return T;
    if (T.is(Op::Ite))
      return value(T.arg(value(T.arg(0)).isTrue() ? 1 : 2));
    Terms Args;
    for (const Term &Arg : T.args()) {
      Args.push_back(value(Arg));
      if ((T.is(Op::And) && Args.back().isFalse()) || (T.is(Op::Or) && Args.back().isTrue()))
        return Args.back();
    }
    if (T.isCompound())
      return T.withArgs(Args);
    switch (T.op()) {
    case Op::And:
    case Op::Or:
      return Term::boolean(T.is(Op::And));
    case Op::Not:
      return Term::boolean(Args[0].isFalse());
    case Op::Same:
    case Op::Apart:
      return Term::boolean((Args[0] == Args[1]) == T.is(Op::Same));
    case Op::IsNonvar:
    case Op::IsGround:
      return Term::boolean(true);
    case Op::IsInteger:
    case Op::IsNumber:
      return Term::boolean(isWhole(Args[0]) || (T.is(Op::IsNumber) && isReal(Args[0])));
    case Op::IsAtom:
      return Term::boolean(Args[0].isCompound() && Args[0].arity() == 0);
    default:
      return onScalars(T.op(), T.domain(), Args.front(), Args.back());
    }
  }
};

} // namespace

Meaning evaluate(const Term &T, const Terms &Values, Overflow Signed) {
  try {
    return {Evaluator{Values, Signed}.value(T)};
  } catch (const Fault &Why) {
    return {{}, Why};
  }
}

bool hasType(const Term &Value, const Type &Ty) {
  if (Ty.is(TypeKind::Integer) && Ty.Bits != 0) {
    const Int Above = Int{1} << (Ty.Bits - (Ty.Signed ? 1 : 0));
    return isWhole(Value) && Value.intValue() < Above &&
           Value.intValue() >= (Ty.Signed ? -Above : 0);
  }
  if (Ty.is(TypeKind::Float) && Ty.Bits == 32)
    return isReal(Value) && Term::floating(asReal<float>(Value)) == Value;
  if (Ty.is(TypeKind::Number))
    return isWhole(Value) || isReal(Value);
  return !Ty.isScalar() || Value.type().is(Ty.Kind);
}

} // namespace chrconf::test
