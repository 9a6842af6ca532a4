#include "theory/BitEncoder.h"

#include "ir/Arithmetic.h"
#include "theory/Bits.h"
#include "theory/Conditions.h"

#include <unordered_set>

namespace chrconf {

static bool isWholeValued(const Term &T) {
  return T.type().is(TypeKind::Integer) || T.type().is(TypeKind::Bool);
}

static bool hasWholeOperands(const Term &T) {
  return std::all_of(T.args().begin(), T.args().end(), isWholeValued);
}

/// Whether \p T computes an integer from integers.
static bool isIntegerOperation(const Term &T) {
  return T.isOperation() && T.type().is(TypeKind::Integer) && hasWholeOperands(T) &&
         (T.is(OpClass::Arithmetic) || T.is(Op::Ite));
}

static bool isShift(const Term &T) { return T.is(Op::ShiftLeft) || T.is(Op::ShiftRight); }

BitEncoder::BitEncoder(z3::context &Context, const Terms &Conditions)
    : Context(Context), Conditions(Conditions), Facts(Context) {
  constexpr uint64_t RowsOfACircuit = 8; // A shifter, a counter or a product with a constant.
  std::unordered_set<Term> Seen;
  unsigned Places = 0;
  bool AllFit = true;
  forEachSubterm(Term::compound({}, Conditions), [&](const Term &T) {
    if (!isWholeValued(T) || !Seen.insert(T).second)
      return;
    const unsigned Bits = bitsOf(T);
    AllFit &= Bits < Unbounded;
    Low = Bits < Unbounded ? std::max(Low, Bits) : Low;
    const bool Compares = T.is(OpClass::Comparison) || T.is(Op::Same) || T.is(Op::Apart) ||
                          T.is(Op::Min) || T.is(Op::Max) || T.is(Op::Cast) || isShift(T);
    Places += Compares ? 1 : 0;
    Rows += isShift(T) || T.is(Op::PopCount) || T.is(Op::Mul) ? RowsOfACircuit : 1;
  });
  // A shift by a constant brings further bits into reach of a mask.
  Low = AllFit ? Low : std::min(Low + std::min(Low, 32U), Unbounded - 1);
  Width = AllFit ? Low : Low + Places + 1;
}

unsigned BitEncoder::bitsOf(const Term &T) {
  const Type Ty = T.type();
  if (T.isLiteral() || Ty.is(TypeKind::Bool)) {
    unsigned Bits = 2;
    for (Int Rest = T.isLiteral() ? T.intValue() : 0; Rest > 1 || Rest < -1; Rest /= 2)
      ++Bits;
    return Bits;
  }
  if (Ty.isUnsigned() || !isIntegerOperation(T) || (T.is(Op::Cast) && Ty.Bits != 0))
    return Ty.Bits == 0 ? Unbounded : Ty.Bits + (Ty.Signed ? 0U : 1U);
  if (const auto Known = Sizes.find(T); Known != Sizes.end())
    return Known->second;
  const unsigned Bits = std::min(bitsOfOperation(T), Unbounded);
  return Sizes[T] = Bits;
}

/// \p T is signed, so it is computed on the mathematical integers.
unsigned BitEncoder::bitsOfOperation(const Term &T) {
  const unsigned A = bitsOf(T.arg(T.is(Op::Ite) ? 1 : 0));
  const unsigned B = bitsOf(T.args().back());
  if (T.is(Op::Ite))
    return std::max(A, B);
  switch (static_cast<ArithmeticOp>(T.op())) {
  case ArithmeticOp::Add:
  case ArithmeticOp::Sub:
  case ArithmeticOp::Neg:
  case ArithmeticOp::Abs:
    return std::max(A, B) + 1;
  case ArithmeticOp::Mul:
    return A + B;
  case ArithmeticOp::Div:
  case ArithmeticOp::FloorDiv:
    return A + 1;
  case ArithmeticOp::Rem:
  case ArithmeticOp::Mod:
    return B;
  case ArithmeticOp::ShiftLeft:
  case ArithmeticOp::ShiftRight:
    return T.domain().Bits == 0 ? Unbounded : A + (T.is(Op::ShiftLeft) ? T.domain().Bits : 0U);
  case ArithmeticOp::Min:
  case ArithmeticOp::Max:
  case ArithmeticOp::Cast:
  case ArithmeticOp::BitAnd:
  case ArithmeticOp::BitOr:
  case ArithmeticOp::BitXor:
  case ArithmeticOp::BitNot:
  case ArithmeticOp::PopCount:
    return std::max(A, B);
  }
  wrongOpClass();
}

z3::expr BitEncoder::encode() {
  for (const Term &Condition : Conditions)
    Facts.push_back(condition(Condition));
  return z3::mk_and(Facts);
}

z3::expr BitEncoder::constant(const z3::sort &Sort) {
  return Context.constant(("b" + std::to_string(Constants++)).c_str(), Sort);
}

z3::expr BitEncoder::condition(const Term &T) {
  if (T.isLiteral())
    return Context.bool_val(T.isTrue());
  if (const auto Known = Truths.find(T); Known != Truths.end())
    return Known->second;
  return Truths.emplace(T, translateCondition(T)).first->second;
}

z3::expr BitEncoder::value(const Term &T) {
  if (T.isLiteral())
    return number(T.intValue());
  if (T.type().is(TypeKind::Bool))
    return z3::ite(condition(T), number(1), number(0));
  if (const auto Known = Values.find(T); Known != Values.end())
    return Known->second;
  return Values.emplace(T, translateValue(T)).first->second;
}

z3::expr BitEncoder::translateCondition(const Term &T) {
  if (T.is(Op::And) || T.is(Op::Or)) {
    z3::expr_vector Parts(Context);
    for (const Term &Arg : T.args())
      Parts.push_back(condition(Arg));
    return T.is(Op::And) ? z3::mk_and(Parts) : z3::mk_or(Parts);
  }
  if (T.is(Op::Not))
    return !condition(T.arg(0));
  const bool IsOnIntegers =
      T.isOperation() && hasWholeOperands(T) && !T.domain().is(TypeKind::Float);
  if (IsOnIntegers && T.is(Op::Ite))
    return z3::ite(condition(T.arg(0)), condition(T.arg(1)), condition(T.arg(2)));
  if (IsOnIntegers && T.is(Op::Cast))
    return value(T.arg(0)) != number(0);
  if (!IsOnIntegers || (!T.is(OpClass::Comparison) && !T.is(Op::Same) && !T.is(Op::Apart))) {
    Exact &= T.isVariable();
    return constant(Context.bool_sort());
  }
  const z3::expr A = value(T.arg(0));
  const z3::expr B = value(T.arg(1));
  if (!isOrdering(T.op()))
    return T.is(Op::Eq) || T.is(Op::Same) ? A == B : A != B;
  const z3::expr &Lesser = isLess(T.op()) ? A : B;
  const z3::expr &Greater = isLess(T.op()) ? B : A;
  return T.is(Op::Lt) || T.is(Op::Gt) ? Lesser < Greater : Lesser <= Greater;
}

z3::expr BitEncoder::wrapped(const z3::expr &Value, const Type &Ty) const {
  if (Ty.Bits == 0 || Ty.Bits >= Width)
    return Value;
  const z3::expr Kept = Value.extract(Ty.Bits - 1U, 0);
  return Ty.Signed ? z3::sext(Kept, Width - Ty.Bits) : z3::zext(Kept, Width - Ty.Bits);
}

z3::expr BitEncoder::anyValue(const Term &T) {
  Exact &= T.isVariable();
  const bool Unsigned = T.type().isUnsigned();
  const unsigned Bits = fits(T) ? bitsOf(T) - (Unsigned ? 1 : 0) : Width;
  z3::expr Free = constant(Context.bv_sort(Bits));
  if (Bits == Width)
    return Free;
  return Unsigned ? z3::zext(Free, Width - Bits) : z3::sext(Free, Width - Bits);
}

z3::expr BitEncoder::fromLowBits(const Term &T, const z3::expr &Computed, unsigned Known) {
  const bool OperandsFit =
      std::all_of(T.args().begin(), T.args().end(), [this](const Term &Arg) { return fits(Arg); });
  if (fits(T) && OperandsFit)
    return T.domain().Signed ? Computed : wrapped(Computed, T.domain());
  z3::expr Value = anyValue(T);
  if (T.domain().Signed && Known > 0)
    Facts.push_back(Value.extract(Known - 1, 0) == Computed.extract(Known - 1, 0));
  return Value;
}

z3::expr BitEncoder::translateValue(const Term &T) {
  if (!isIntegerOperation(T))
    return anyValue(T);
  if (!T.is(Op::Ite))
    return operation(T);
  const z3::expr Test = condition(T.arg(0));
  const z3::expr Then = value(T.arg(1));
  return z3::ite(Test, Then, value(T.arg(2)));
}

z3::expr BitEncoder::operation(const Term &T) {
  const z3::expr A = value(T.args().front());
  const z3::expr B = value(T.args().back());
  switch (static_cast<ArithmeticOp>(T.op())) {
  case ArithmeticOp::Add:
    return fromLowBits(T, A + B, Low);
  case ArithmeticOp::Sub:
    return fromLowBits(T, A - B, Low);
  case ArithmeticOp::Neg:
    return fromLowBits(T, -A, Low);
  case ArithmeticOp::Abs:
    return fromLowBits(T, z3::ite(A < number(0), -A, A), Low);
  case ArithmeticOp::Mul:
    return product(T);
  case ArithmeticOp::Div:
  case ArithmeticOp::Rem:
  case ArithmeticOp::FloorDiv:
  case ArithmeticOp::Mod:
    return division(T);
  case ArithmeticOp::Min:
    return z3::ite(B < A, B, A);
  case ArithmeticOp::Max:
    return z3::ite(A < B, B, A);
  case ArithmeticOp::Cast:
    return wrapped(A, T.domain());
  case ArithmeticOp::BitAnd:
    return A & B;
  case ArithmeticOp::BitOr:
    return A | B;
  case ArithmeticOp::BitXor:
    return A ^ B;
  case ArithmeticOp::BitNot:
    return T.domain().Signed ? ~A : wrapped(~A, T.domain());
  case ArithmeticOp::ShiftLeft:
  case ArithmeticOp::ShiftRight:
    return shift(T);
  case ArithmeticOp::PopCount:
    return bitCount(T);
  }
  wrongOpClass();
}

/// \p T shifts its operand at \p Place. Where that does not fit, and is a binary bitwise operation,
/// this gives the same operation on the shifted operands.
std::optional<z3::expr> BitEncoder::distributed(const Term &T, size_t Place) {
  const Term &Shifted = T.arg(Place);
  if (fits(T) || !isBitwise(Shifted) || Shifted.arity() != 2 || !isIntegerOperation(Shifted) ||
      !Shifted.domain().Signed)
    return std::nullopt;
  Terms Parts;
  for (const Term &Operand : Shifted.args()) {
    Terms Args = T.args();
    Args[Place] = Operand;
    Parts.push_back(T.withArgs(std::move(Args)));
  }
  return value(Shifted.withArgs(std::move(Parts)));
}

z3::expr BitEncoder::product(const Term &T) {
  constexpr Int MaxAdders = 8;
  const size_t Place = T.arg(0).isLiteral() ? 1 : 0;
  const Term &Factor = T.arg(1 - Place);
  if (!Factor.isLiteral() ||
      computeOnIntegers(Op::PopCount, Factor.intValue(), 0).value_or(Low) >= MaxAdders)
    return anyValue(T);
  if (const std::optional<z3::expr> Value =
          exponentOf(Factor) ? distributed(T, Place) : std::nullopt)
    return *Value;
  return fromLowBits(T, value(Factor) * value(T.arg(Place)), Low);
}

z3::expr BitEncoder::division(const Term &T) {
  const std::optional<unsigned> Exponent = exponentOf(T.arg(1));
  if (!Exponent)
    return anyValue(T);
  const z3::expr A = value(T.arg(0));
  const z3::expr Count = number(*Exponent);
  const z3::expr Mask = number(T.arg(1).intValue() - 1);
  if (T.is(Op::Mod))
    return A & Mask;
  if (T.is(Op::Rem))
    return z3::ite(A < number(0) && (A & Mask) != number(0), A | ~Mask, A & Mask);
  if (T.is(Op::Div))
    return fromLowBits(T, z3::ashr(z3::ite(A < number(0), A + Mask, A), Count), Low - *Exponent);
  if (const std::optional<z3::expr> Value = distributed(T, 0))
    return *Value;
  return fromLowBits(T, z3::ashr(A, Count), Low - *Exponent);
}

z3::expr BitEncoder::shift(const Term &T) {
  const z3::expr A = value(T.arg(0));
  const z3::expr Count = value(T.arg(1));
  if (T.domain().Bits != 0) {
    // A count that is out of range gives no value, so its low bits are all that matter.
    const z3::expr Short = wrapped(Count, Type::integer(7, false));
    return fromLowBits(T, T.is(Op::ShiftLeft) ? z3::shl(A, Short) : z3::ashr(A, Short), 0);
  }
  if (const std::optional<z3::expr> Value = distributed(T, 0))
    return *Value;
  z3::expr Value = anyValue(T);
  const z3::expr Zero = number(0);
  Facts.push_back((Value < Zero) == (A < Zero));
  if (exponentOf(T.arg(0)))
    Facts.push_back((Value & (Value - number(1))) == Zero);
  // Two's complement shifts in zeros at the right, and copies of the sign at the left.
  const z3::expr Moved = T.is(Op::ShiftLeft) ? z3::shl(A, Count) : z3::ashr(A, Count);
  if (T.is(Op::ShiftLeft) || fits(T.arg(0)))
    Facts.push_back(
        z3::implies(Count >= Zero, Value.extract(Low - 1, 0) == Moved.extract(Low - 1, 0)));
  return Value;
}

z3::expr BitEncoder::bitCount(const Term &T) {
  if (!fits(T.arg(0)))
    return anyValue(T);
  constexpr unsigned CounterBits = 8;
  const z3::expr A = value(T.arg(0));
  z3::expr_vector Sums(Context);
  for (unsigned Bit = 0; Bit + 1 < bitsOf(T.arg(0)); ++Bit)
    Sums.push_back(z3::zext(A.extract(Bit, Bit), CounterBits - 1));
  Sums.push_back(Context.bv_val(0, CounterBits));
  for (int Next = 0; Next + 1 < static_cast<int>(Sums.size()); Next += 2)
    Sums.push_back(Sums[Next] + Sums[Next + 1]);
  return Width == CounterBits ? Sums.back() : z3::zext(Sums.back(), Width - CounterBits);
}

Term BitEncoder::valueOf(const Term &Variable, const z3::model &Model) const {
  if (const auto Truth = Truths.find(Variable); Truth != Truths.end())
    return Term::boolean(Model.eval(Truth->second, true).is_true());
  const auto Known = Values.find(Variable);
  if (Known == Values.end())
    return {};
  constexpr unsigned MaxBits = 120;
  const unsigned Bits = std::min(Width, MaxBits);
  std::string Digits;
  if (!Model.eval(Known->second.extract(Bits - 1, 0), true).is_numeral(Digits))
    return {};
  Int Value = 0;
  for (const char Digit : Digits)
    Value = Value * 10 + (Digit - '0');
  return Term::integer(Type::integer(static_cast<uint8_t>(Bits)).wrap(Value), Variable.type());
}

} // namespace chrconf
