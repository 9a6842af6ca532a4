#include "cxx/values/Expressions.h"

#include "ir/Arithmetic.h"

#include <algorithm>
#include <bit>
#include <optional>

namespace chrconf::cxx {

namespace {

constexpr uint8_t IntBits = 32;

/// Null for a float that is converted to an integer, which may not be able to hold it.
Term convertLiteral(const Term &Value, const Type &To) {
  if (!Value.type().is(TypeKind::Float))
    return number(Value.intValue(), To);
  if (!To.is(TypeKind::Float))
    return {};
  const double Exact = Value.floatValue();
  return Term::floating(To.Bits == 32 ? static_cast<float>(Exact) : Exact, To);
}

/// 2 to the power \p Count, if that is a constant that \p Ty can hold.
std::optional<Int> powerOfTwo(const Term &Count, const Type &Ty) {
  if (!Count.isLiteral() || Count.intValue() < 0 || Count.intValue() >= Ty.Bits)
    return std::nullopt;
  const Int Power = Int{1} << Count.intValue();
  return Ty.fits(Power) ? std::optional(Power) : std::nullopt;
}

Term withConstant(Op Code, const Term &Value, Int Constant) {
  if (Constant == 1 && Code != Op::Mod)
    return Value;
  return Term::operation(Code, Value.type(), {Value, Term::integer(Constant, Value.type())});
}

double toDouble(const Term &Literal) {
  return Literal.type().is(TypeKind::Float) ? Literal.floatValue()
                                            : static_cast<double>(Literal.intValue());
}

/// Whether \p Condition plainly has the truth value \p Truth when \p Value is zero.
bool isAtZero(const Term &Condition, const Term &Value, bool Truth) {
  if (Condition.is(Op::Not))
    return isAtZero(Condition.arg(0), Value, !Truth);
  if (Condition.is(Truth ? Op::Or : Op::And))
    return std::any_of(Condition.args().begin(), Condition.args().end(),
                       [&](const Term &Part) { return isAtZero(Part, Value, Truth); });
  if (!Condition.isOperation() || !isComparison(Condition.op()))
    return false;
  if (Condition.arg(0) == Value && Condition.arg(1).isLiteral())
    return compareValues(Condition.op(), 0.0, toDouble(Condition.arg(1))) == Truth;
  if (Condition.arg(1) == Value && Condition.arg(0).isLiteral())
    return compareValues(Condition.op(), toDouble(Condition.arg(0)), 0.0) == Truth;
  return false;
}

/// The values that an integer may have.
struct ValueRange {
  Int Least;
  Int Greatest;

  /// Keeps the values for which \p Condition may have the truth value \p Truth.
  void narrow(const Term &Value, const Term &Condition, bool Truth) {
    if (Condition.is(Op::Not) || Condition.is(Truth ? Op::And : Op::Or))
      for (const Term &Part : Condition.args())
        narrow(Value, Part, Truth != Condition.is(Op::Not));
    if (!Condition.isOperation() || !isOrdering(Condition.op()) ||
        !Condition.domain().is(TypeKind::Integer))
      return;
    const size_t Lesser = isLess(Condition.op()) == Truth ? 0 : 1;
    const Term &Low = Condition.arg(Lesser);
    const Term &High = Condition.arg(1 - Lesser);
    const Int Gap = (Condition.is(Op::Lt) || Condition.is(Op::Gt)) == Truth ? 1 : 0;
    if (Low == Value && High.isLiteral())
      Greatest = std::min(Greatest, High.intValue() - Gap);
    if (High == Value && Low.isLiteral())
      Least = std::max(Least, Low.intValue() + Gap);
  }
};

} // namespace

bool isNumeric(const Type &Ty) { return Ty.is(TypeKind::Integer) || Ty.is(TypeKind::Float); }

bool keepsValues(const Type &From, const Type &To) {
  if (!From.is(TypeKind::Integer) || !To.is(TypeKind::Integer))
    return From == To;
  return To.includes(From);
}

Type promote(const Type &Ty) {
  if (Ty.is(TypeKind::Float))
    return Ty;
  if (Ty.is(TypeKind::Bool) || Ty.Bits < IntBits)
    return Type::integer(IntBits);
  if (Ty.Bits == IntBits)
    return Type::integer(IntBits, Ty.Signed);
  return Type::integer(64, Ty.Signed || Ty.Bits < 64);
}

Type commonType(const Type &A, const Type &B) {
  const Type Left = promote(A);
  const Type Right = promote(B);
  if (Left.Kind != Right.Kind)
    return Left.is(TypeKind::Float) ? Left : Right;
  if (Left.Bits != Right.Bits)
    return Left.Bits > Right.Bits ? Left : Right;
  return Left.Signed ? Right : Left;
}

Term number(Int Value, const Type &Ty) {
  if (!Ty.is(TypeKind::Float))
    return Term::integer(Ty.wrap(Value), Ty);
  return Term::floating(Ty.Bits == 32 ? static_cast<float>(Value) : static_cast<double>(Value), Ty);
}

Term convert(const Term &Value, const Type &To) {
  const Type From = Value.type();
  if (From == To)
    return Value;
  if (To.is(TypeKind::Bool)) {
    if (Value.isLiteral())
      return Term::boolean(!(Value == number(0, From)));
    return Term::operation(Op::Ne, From, {Value, number(0, From)});
  }
  if (Value.isLiteral()) {
    if (const Term Converted = convertLiteral(Value, To)) {
      // A promoted character or enumerator keeps its name, which reads better in messages.
      const bool Keeps = From.is(TypeKind::Integer) && Converted == Value;
      return Keeps ? Term::integer(Value.intValue(), To, Value.name()) : Converted;
    }
  }
  return Term::operation(Op::Cast, To, {Value});
}

Term negation(const Term &Condition) {
  if (Condition.isLiteral())
    return Term::boolean(Condition.isFalse());
  return Condition.is(Op::Not) ? Condition.arg(0) : Term::operation(Op::Not, {Condition});
}

Term junction(Op Code, const Term &A, const Term &B) {
  Terms Operands;
  for (const Term &Side : {A, B}) {
    if (Side.is(Code))
      Operands.insert(Operands.end(), Side.args().begin(), Side.args().end());
    else
      Operands.push_back(Side);
  }
  return Term::operation(Code, std::move(Operands));
}

Term both(const Term &A, const Term &B) {
  if (A.isFalse() || B.isTrue())
    return A;
  return A.isTrue() ? B : junction(Op::And, A, B);
}

Term either(const Term &A, const Term &B) {
  if (A.isTrue() || B.isFalse())
    return A;
  return A.isFalse() ? B : junction(Op::Or, A, B);
}

Term choice(const Term &Condition, const Term &Then, const Term &Else) {
  if (!Then || Condition.isFalse())
    return Else;
  if (!Else || Condition.isTrue() || Then == Else)
    return Then;
  if (Then.isTrue())
    return either(Condition, Else);
  if (Then.isFalse())
    return both(negation(Condition), Else);
  if (Else.isTrue())
    return either(negation(Condition), Then);
  if (Else.isFalse())
    return both(Condition, Then);
  return Term::operation(Op::Ite, Then.type(), {Condition, Then, Else});
}

Term shiftLeft(const Term &Value, const Term &Count) {
  // Since C++20 a signed shift wraps, unlike a signed multiplication, so this multiplies as
  // unsigned.
  const Type Unsigned = Type::integer(Value.type().Bits, false);
  const std::optional<Int> Factor = powerOfTwo(Count, Unsigned);
  const Term Bits = convert(Value, Unsigned);
  return convert(Factor
                     ? withConstant(Op::Mul, Bits, *Factor)
                     : Term::operation(Op::ShiftLeft, Unsigned, {Bits, convert(Count, Unsigned)}),
                 Value.type());
}

Term shiftRight(const Term &Value, const Term &Count) {
  const std::optional<Int> Divisor = powerOfTwo(Count, Value.type());
  return Divisor
             ? withConstant(Op::FloorDiv, Value, *Divisor)
             : Term::operation(Op::ShiftRight, Value.type(), {Value, convert(Count, Value.type())});
}

Term bitwiseAnd(const Term &A, const Term &B) {
  const Term &Mask = B.isLiteral() ? B : A;
  const Term &Value = B.isLiteral() ? A : B;
  Term General = Term::operation(Op::BitAnd, A.type(), {A, B});
  if (!Mask.isLiteral() || Mask.intValue() <= 0)
    return General;
  // Arithmetic needs a mask that is one run of bits: Lowest * (Span - 1), with both a power of two.
  const Int Lowest = Int{1} << std::countr_zero(static_cast<uint64_t>(Mask.intValue()));
  const Int Span = Mask.intValue() / Lowest + 1;
  if ((Span & (Span - 1)) != 0 || !Value.type().fits(Span))
    return General;
  const Term Field = withConstant(Op::Mod, withConstant(Op::FloorDiv, Value, Lowest), Span);
  return withConstant(Op::Mul, Field, Lowest);
}

Term complement(const Term &Value) {
  return Term::operation(Op::Sub, Value.type(), {number(-1, Value.type()), Value});
}

bool excludesZero(const Term &Condition, const Term &Value) {
  return isAtZero(Condition, Value, false);
}

bool isPlainlyBelow(const Term &Value, Int Limit, const Terms &Conditions) {
  // Each bound starts just outside the wanted range, unless the type gives it.
  ValueRange Known{Value.type().Signed ? -1 : 0, Limit};
  if ((Value.is(Op::Mod) || (Value.is(Op::Rem) && !Value.type().Signed)) &&
      Value.arg(1).isLiteral() && Value.arg(1).intValue() > 0)
    Known = {0, Value.arg(1).intValue() - 1};
  for (const Term &Condition : Conditions)
    Known.narrow(Value, Condition, true);
  return Known.Least >= 0 && Known.Greatest < Limit;
}

} // namespace chrconf::cxx
