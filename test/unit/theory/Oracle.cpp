#include "Oracle.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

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
  case ArithmeticOp::BitAnd:
  case ArithmeticOp::BitOr:
  case ArithmeticOp::BitXor:
  case ArithmeticOp::BitNot:
  case ArithmeticOp::ShiftLeft:
  case ArithmeticOp::ShiftRight:
  case ArithmeticOp::PopCount:
    noValue(); // `onBits` has those of integers.
  }
  wrongOpClass();
}

template <typename Real>
Term onReals(Op Code, const Type &Ty, const Term &L, const Term &R) {
  if (isComparison(Code))
    return compared(Code, asReal<Real>(L), asReal<Real>(R));
  return Term::floating(computed(Code, asReal<Real>(L), asReal<Real>(R)), Ty);
}

Int half(Int Value) { return (Value - (Value % 2 != 0 ? 1 : 0)) / 2; }

/// Combines two integers bit by bit, without the machine's own bit operations.
template <typename Fn>
Int bitByBit(Int L, Int R, Fn Combine) {
  const Int Lowest = Combine(L % 2 != 0, R % 2 != 0) ? 1 : 0;
  return half(L) == L && half(R) == R ? -Lowest : 2 * bitByBit(half(L), half(R), Combine) + Lowest;
}

/// The mathematical result of a bit operation, or none for another operator.
std::optional<Int> onBits(Op Code, const Type &Ty, Int L, Int R) {
  switch (Code) {
  case Op::BitAnd:
    return bitByBit(L, R, std::logical_and());
  case Op::BitOr:
    return bitByBit(L, R, std::logical_or());
  case Op::BitXor:
    return bitByBit(L, R, std::not_equal_to());
  case Op::BitNot:
    return bitByBit(L, L, [](bool Bit, bool) { return !Bit; });
  case Op::PopCount:
    if (L < 0)
      noValue();
    return L == 0 ? 0 : L % 2 + *onBits(Code, Ty, L / 2, R);
  case Op::ShiftLeft:
  case Op::ShiftRight: {
    if (Ty.Bits != 0 && (R < 0 || R >= Ty.Bits))
      noValue();
    Int Left = Code == Op::ShiftLeft ? R : -R;
    for (; Left < 0 && half(L) != L; ++Left)
      L = half(L);
    for (; Left > 0 && L != 0; --Left) {
      if (std::fabs(static_cast<double>(L)) > 1e35)
        noValue();
      L = Ty.Signed ? 2 * L : truncated(2 * L, Ty);
    }
    return L;
  }
  default:
    return std::nullopt;
  }
}

/// The standard order, for the terms that the tests use: numbers, and then compounds by their
/// arity, their name and their arguments.
bool isBefore(const Term &L, const Term &R) {
  if (!L.isCompound() || !R.isCompound())
    return !L.isCompound() && (R.isCompound() || L.intValue() < R.intValue());
  if (L.arity() != R.arity() || L.name() != R.name())
    return std::pair(L.arity(), L.name().str()) < std::pair(R.arity(), R.name().str());
  return std::lexicographical_compare(L.args().begin(), L.args().end(), R.args().begin(),
                                      R.args().end(), isBefore);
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
    const std::optional<Int> OfBits = onBits(Code, Ty, L, R);
    Int Result = OfBits ? *OfBits : computed(Code, L, R);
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
    case TypeKind::Opaque: // The tests order these by their spellings.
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
    case Op::Test:
      return Term::boolean(isBefore(Args[0].arg(0), Args[0].arg(1)));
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
