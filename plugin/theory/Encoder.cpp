#include "theory/Encoder.h"

#include "theory/Conditions.h"

#include <array>
#include <charconv>
#include <cmath>

namespace chrconf {

static z3::expr magnitude(const z3::expr &A) { return z3::ite(A >= 0, A, -A); }

z3::sort Encoder::sortOf(const Type &Ty) {
  if (Ty.is(TypeKind::Bool))
    return Context.bool_sort();
  const bool Dense = Ty.is(TypeKind::Float) || Ty.is(TypeKind::Number) || Ty.is(TypeKind::String);
  return Dense ? Context.real_sort() : Context.int_sort();
}

z3::expr_vector Encoder::takeLemmas() {
  const z3::expr_vector Taken = Lemmas;
  Lemmas = z3::expr_vector(Context);
  return Taken;
}

z3::expr Encoder::encode(const Term &T) {
  if (T.isLiteral()) // Equal literals may differ in type.
    return literal(T);
  if (const auto Known = Encoded.find(T); Known != Encoded.end())
    return Known->second;
  return Encoded.emplace(T, translate(T)).first->second;
}

z3::expr Encoder::constant(const Term &T, const z3::sort &Sort, const char *Prefix) {
  const size_t Number = Numbering.try_emplace(T, Numbering.size()).first->second;
  return Context.constant((Prefix + std::to_string(Number)).c_str(), Sort);
}

z3::expr Encoder::inRange(const z3::expr &Value, const Type &Ty) {
  if (Ty.is(TypeKind::Integer) && Ty.Bits != 0) {
    const Int Count = Int{1} << Ty.Bits;
    const Int Least = Ty.Signed ? -Count / 2 : 0;
    Lemmas.push_back(Value >= integer(Least) && Value < integer(Least + Count));
  }
  return Value;
}

z3::expr Encoder::inUnsignedRange(const z3::expr &Value, const Type &Ty) {
  return Ty.Signed ? Value : inRange(Value, Ty);
}

z3::expr Encoder::notANumber() { return Context.real_val(("1" + std::string(320, '0')).c_str()); }

z3::expr Encoder::literal(const Term &T) {
  switch (T.type().Kind) {
  case TypeKind::Bool:
    return Context.bool_val(T.isTrue());
  case TypeKind::Integer:
    return integer(T.intValue());
  case TypeKind::Float: {
    const double Value = T.floatValue();
    if (std::isnan(Value))
      return notANumber();
    if (std::isinf(Value))
      return Context.real_val(((Value < 0 ? "-1" : "1") + std::string(310, '0')).c_str());
    std::array<char, 1500> Digits{}; // Enough for any double, written out exactly.
    const int Places = std::clamp(53 - std::ilogb(Value == 0 ? 1 : Value), 1, 1074);
    std::to_chars(Digits.begin(), Digits.end() - 1, Value, std::chars_format::fixed, Places);
    return Context.real_val(Digits.data());
  }
  case TypeKind::String: {
    const auto [Entry, New] =
        Strings.try_emplace(T.name().str(), constant(T, Context.real_sort(), "s"));
    if (New && Entry != Strings.begin())
      Lemmas.push_back(std::prev(Entry)->second < Entry->second);
    if (New && std::next(Entry) != Strings.end())
      Lemmas.push_back(Entry->second < std::next(Entry)->second);
    return Entry->second;
  }
  default:
    return integer(Numbering.try_emplace(T, Numbering.size()).first->second);
  }
}

z3::expr Encoder::real(const Term &T) {
  z3::expr Value = encode(T);
  if (Value.is_bool())
    Value = z3::ite(Value, integer(1), integer(0));
  return Value.is_int() ? z3::to_real(Value) : Value;
}

z3::expr Encoder::isFloat(const Term &Number) {
  if (!Number.type().is(TypeKind::Number))
    return Context.bool_val(Number.type().is(TypeKind::Float));
  return constant(Number, Context.bool_sort(), "f");
}

z3::expr Encoder::isNegativeZero(const Term &Number) {
  if (!Number.type().is(TypeKind::Number))
    return Context.bool_val(false);
  return isFloat(Number) && real(Number) == 0 && constant(Number, Context.bool_sort(), "z");
}

/// The value by which Prolog compares \p Number with \p Other: beside a float, an integer is
/// rounded.
z3::expr Encoder::rounded(const Term &Number, const Term &Other) {
  const z3::expr X = real(Number);
  const z3::expr Exact = z3::to_real(integer(Int{1} << 53U));
  const z3::expr Near = Context.function("rounded", X.get_sort(), X.get_sort())(X);
  Lemmas.push_back(z3::implies(X > Exact, Near >= Exact) &&
                   z3::implies(X < -Exact, Near <= -Exact));
  return z3::ite(!isFloat(Number) && isFloat(Other) && magnitude(X) > Exact, Near, X);
}

/// `min` or `max` of Prolog numbers. Of NaN, and of two that differ but compare equal, either may
/// be the result.
z3::expr Encoder::extremum(const Term &T) {
  const Term &A = T.arg(0);
  const Term &B = T.arg(1);
  const z3::expr Value = constant(T, Context.real_sort(), "u");
  const Op Wins = T.is(Op::Min) ? Op::Lt : Op::Gt;
  Lemmas.push_back((Value == real(A) || Value == real(B)) &&
                   z3::implies(compare(Wins, T.domain(), A, B), Value == real(A)) &&
                   z3::implies(compare(Wins, T.domain(), B, A), Value == real(B)));
  return Value;
}

z3::expr Encoder::compare(Op Code, const Type &Domain, const Term &A, const Term &B) {
  const bool Integers = encode(A).is_int() && encode(B).is_int();
  z3::expr X = Integers ? encode(A) : real(A);
  z3::expr Y = Integers ? encode(B) : real(B);
  if (Code == Op::Same) {
    const z3::expr Equal = X == Y && isFloat(A) == isFloat(B);
    const bool Numbers = A.type().is(TypeKind::Number) || B.type().is(TypeKind::Number);
    return Numbers ? Equal && isNegativeZero(A) == isNegativeZero(B) : Equal;
  }
  z3::expr Ordered = Context.bool_val(true);
  if (Domain.is(TypeKind::Float) && !Integers) {
    Ordered = X != notANumber() && Y != notANumber();
  } else if (Domain.is(TypeKind::Number) && !Integers) {
    Ordered = !(isFloat(A) && X == notANumber()) && !(isFloat(B) && Y == notANumber());
    X = rounded(A, B);
    Y = rounded(B, A);
  }
  switch (static_cast<ComparisonOp>(Code)) {
  case ComparisonOp::Eq:
    return Ordered && X == Y;
  case ComparisonOp::Ne:
    return !(Ordered && X == Y);
  case ComparisonOp::Lt:
    return Ordered && X < Y;
  case ComparisonOp::Le:
    return Ordered && X <= Y;
  case ComparisonOp::Gt:
    return Ordered && X > Y;
  case ComparisonOp::Ge:
    return Ordered && X >= Y;
  }
  wrongOpClass();
}

z3::expr Encoder::junction(const Term &T) {
  z3::expr_vector Parts(Context);
  for (const Term &Arg : T.args())
    Parts.push_back(encode(Arg));
  return T.is(Op::And) ? z3::mk_and(Parts) : z3::mk_or(Parts);
}

z3::expr Encoder::uninterpreted(const Term &T) {
  std::string Symbol = std::to_string(static_cast<int>(T.op())) + ":" + T.name().str();
  const auto Describe = [&Symbol](const Type &Ty) {
    Symbol += "/" + std::to_string(static_cast<int>(Ty.Kind)) + Ty.Spelling.str();
  };
  Describe(T.domain());
  Symbol += std::to_string(T.domain().Bits) + (T.domain().isUnsigned() ? "u" : "");
  z3::sort_vector Sorts(Context);
  z3::expr_vector Args(Context);
  for (const Term &Arg : T.args()) {
    // Two different terms or Prolog numbers may be encoded as one value, so no function can take
    // them.
    if (!Arg.type().isScalar() || Arg.type().is(TypeKind::Number))
      return inRange(constant(T, sortOf(T.type()), "u"), T.type());
    Describe(Arg.type());
    Args.push_back(encode(Arg));
    Sorts.push_back(Args.back().get_sort());
  }
  return inRange(Context.function(Symbol.c_str(), Sorts, sortOf(T.type()))(Args), T.type());
}

z3::expr Encoder::wrap(const z3::expr &Value, const Type &Ty) {
  if (Ty.Bits == 0)
    return Value;
  const Int Count = Int{1} << Ty.Bits;
  const z3::expr Shift = integer(Ty.Signed ? Count / 2 : 0);
  return z3::mod(Value + Shift, integer(Count)) - Shift;
}

z3::expr Encoder::product(const z3::expr &A, const z3::expr &B) {
  if (A.is_numeral() || B.is_numeral())
    return A * B;
  const z3::sort Z = Context.int_sort();
  const z3::func_decl Times = Context.function("times", Z, Z, Z);
  z3::expr P = Times(A, B);
  Lemmas.push_back(P == Times(B, A) && (P == 0) == (A == 0 || B == 0) &&
                   (P > 0) == ((A > 0 && B > 0) || (A < 0 && B < 0)));
  for (const auto &[X, Y] : {std::pair(A, B), std::pair(B, A)})
    Lemmas.push_back(z3::implies(X == 1, P == Y) && z3::implies(X == -1, P == -Y) &&
                     z3::implies(magnitude(X) >= 2, magnitude(P) >= 2 * magnitude(Y)));
  Abstracted.push_back({Op::Mul, A, B, P});
  return P;
}

z3::expr Encoder::euclidean(Op Code, const z3::expr &A, const z3::expr &B) {
  if (B.is_numeral() && !z3::eq(B, integer(0)))
    return Code == Op::Mod ? z3::mod(A, B) : A / B;
  const z3::sort Z = Context.int_sort();
  const z3::func_decl Modulo = Context.function("modulo", Z, Z, Z);
  z3::expr R = Modulo(A, B);
  z3::expr Q = Context.function("quotient", Z, Z, Z)(A, B);
  const z3::expr Size = magnitude(B);
  Lemmas.push_back(z3::implies(
      B != 0, R >= 0 && R < Size && z3::implies(A >= 0 && A < Size, R == A) &&
                  z3::implies(A >= Size, R <= A - Size) && z3::implies(A == Size, R == 0) &&
                  z3::implies(A < 0 && A >= -Size, R == A + Size)));
  if (Code != Op::Mod)
    Lemmas.push_back(z3::implies(B != 0, A == product(Q, B) + R));
  // Divisibility is transitive.
  constexpr size_t MaxPairs = 12;
  for (size_t I = 0; I < Abstracted.size() && I < MaxPairs; ++I) {
    const NonLinear &Other = Abstracted[I];
    if (Other.Code != Op::Mod)
      continue;
    const z3::expr Both = R == 0 && Other.Value == 0 && B != 0 && Other.Right != 0;
    Lemmas.push_back(z3::implies(Both && B == Other.Left, Modulo(A, Other.Right) == 0) &&
                     z3::implies(Both && A == Other.Right, Modulo(Other.Left, B) == 0));
  }
  Abstracted.push_back({Op::Mod, A, B, R});
  return Code == Op::Mod ? R : Q;
}

/// For a zero divisor the result is an arbitrary integer. That is sound, because every division
/// comes with a test that its divisor is not zero.
z3::expr Encoder::division(Op Code, const z3::expr &A, const z3::expr &B) {
  const z3::expr R = euclidean(Op::Mod, A, B);
  // Rounding differs from the Euclidean one where the remainder must be negative.
  const z3::expr Negative = R != 0 && (Code == Op::Div || Code == Op::Rem ? A < 0 : B < 0);
  if (Code == Op::Rem || Code == Op::Mod)
    return z3::ite(Negative, R - magnitude(B), R);
  const z3::expr Q = euclidean(Op::FloorDiv, A, B);
  return z3::ite(Negative, z3::ite(B > 0, Q + 1, Q - 1), Q);
}

z3::expr Encoder::commonBits(const z3::expr &A, const z3::expr &B) {
  const z3::sort Z = Context.int_sort();
  const z3::func_decl Common = Context.function("and", Z, Z, Z);
  z3::expr C = Common(A, B);
  Lemmas.push_back(C == Common(B, A) && (C < 0) == (A < 0 && B < 0) &&
                   (C > A + B) == (A < 0 || B < 0) && z3::implies(A == B, C == A) &&
                   z3::implies(A < 0 || B >= 0, C <= B) && z3::implies(B < 0 || A >= 0, C <= A));
  return C;
}

/// \p A times 2 to the power \p Count, rounded down.
z3::expr Encoder::shifted(const z3::expr &A, const z3::expr &Count) {
  const z3::sort Z = Context.int_sort();
  z3::expr S = Context.function("shifted", Z, Z, Z)(A, Count);
  Lemmas.push_back((S < 0) == (A < 0) && z3::implies(A == 0 || Count == 0, S == A) &&
                   z3::implies(Count > 0, magnitude(S) >= 2 * magnitude(A)) &&
                   z3::implies(Count < 0, z3::ite(A < 0, 2 * S >= A - 1, 2 * S <= A)));
  return S;
}

z3::expr Encoder::bitCount(const z3::expr &A, const Type &Ty) {
  z3::expr Count = Context.function("popcount", A.get_sort(), A.get_sort())(A);
  Lemmas.push_back(z3::implies(A >= 0, Count >= 0 && Count <= A && (Count == 0) == (A == 0)));
  if (Ty.isUnsigned())
    Lemmas.push_back(Count <= integer(Ty.Bits));
  return Count;
}

/// The place of a value of an ordered opaque type on the real line. No two values share one.
z3::expr Encoder::rank(const Term &T) {
  const z3::sort Z = Context.int_sort();
  const z3::sort R = Context.real_sort();
  const std::string &Spelling = T.type().Spelling.str();
  z3::expr Place = Context.function(("rank:" + Spelling).c_str(), Z, R)(encode(T));
  Lemmas.push_back(Context.function(("ranked:" + Spelling).c_str(), R, Z)(Place) == encode(T));
  return Place;
}

/// An ordering, `Min` or `Max` in an ordered opaque type.
z3::expr Encoder::byRank(const Term &T) {
  const size_t First = isLess(T.op()) || T.is(Op::Min) ? 0 : 1;
  const z3::expr Lesser = rank(T.arg(First));
  const z3::expr Greater = rank(T.arg(1 - First));
  if (!isOrdering(T.op()))
    return z3::ite(Lesser < Greater, encode(T.arg(0)), encode(T.arg(1)));
  return T.is(Op::Lt) || T.is(Op::Gt) ? Lesser < Greater : Lesser <= Greater;
}

static bool restsOnOrder(const Term &T) {
  const auto IsOfDomain = [&T](const Term &Arg) { return T.domain().includes(Arg.type()); };
  return T.domain().isOrderedOpaque() && (isOrdering(T.op()) || T.is(Op::Min) || T.is(Op::Max)) &&
         std::all_of(T.args().begin(), T.args().end(), IsOfDomain);
}

z3::expr Encoder::integerOperation(const Term &T) {
  const auto Operand = [this](const Term &Arg) {
    const z3::expr Value = encode(Arg);
    return Value.is_bool() ? z3::ite(Value, integer(1), integer(0)) : Value;
  };
  const z3::expr A = Operand(T.args().front());
  const z3::expr B = Operand(T.args().back());
  const auto Result = [&](const z3::expr &Value) {
    return T.domain().Signed ? Value : wrap(Value, T.domain());
  };
  switch (static_cast<ArithmeticOp>(T.op())) {
  case ArithmeticOp::Add:
    return Result(A + B);
  case ArithmeticOp::Sub:
    return Result(A - B);
  case ArithmeticOp::Mul:
    return Result(product(A, B));
  case ArithmeticOp::Neg:
    return Result(-A);
  case ArithmeticOp::Min:
    return z3::ite(B < A, B, A);
  case ArithmeticOp::Max:
    return z3::ite(A < B, B, A);
  case ArithmeticOp::Abs:
    return magnitude(A);
  case ArithmeticOp::Cast:
    return wrap(A, T.domain());
  case ArithmeticOp::Div:
  case ArithmeticOp::Rem:
  case ArithmeticOp::FloorDiv:
  case ArithmeticOp::Mod:
    return division(T.op(), A, B);
  case ArithmeticOp::BitAnd:
    return commonBits(A, B);
  case ArithmeticOp::BitOr:
    return inUnsignedRange(A + B - commonBits(A, B), T.domain());
  case ArithmeticOp::BitXor:
    return inUnsignedRange(A + B - 2 * commonBits(A, B), T.domain());
  case ArithmeticOp::BitNot:
    return Result(-1 - A);
  case ArithmeticOp::ShiftLeft:
    return Result(shifted(A, B));
  case ArithmeticOp::ShiftRight:
    return shifted(A, -B);
  case ArithmeticOp::PopCount:
    return bitCount(A, T.domain());
  }
  wrongOpClass();
}

z3::expr Encoder::translate(const Term &T) {
  if (!T.isOperation())
    return inRange(constant(T, sortOf(T.type()), "v"), T.type());
  if (restsOnOrder(T))
    return byRank(T);
  switch (classOf(T.op())) {
  case OpClass::Arithmetic:
    return arithmetic(T);
  case OpClass::Ite:
    return T.type().isScalar() ? ifThenElse(T) : uninterpreted(T);
  case OpClass::Call:
    return uninterpreted(T);
  case OpClass::Comparison:
    if (T.domain().is(TypeKind::Opaque) && !isEquality(T.op()))
      return uninterpreted(T);
    return compare(T.op(), T.domain(), T.arg(0), T.arg(1));
  case OpClass::Same:
    if (isScalarCondition(T))
      return compare(T.op(), T.domain(), T.arg(0), T.arg(1));
    break;
  case OpClass::Apart:
    return !encode(same(T.arg(0), T.arg(1)));
  case OpClass::And:
  case OpClass::Or:
    return junction(T);
  case OpClass::Not:
    return !encode(T.arg(0));
  case OpClass::TypeTest:
  case OpClass::Test:
  case OpClass::Foreign:
  case OpClass::If:
  case OpClass::Effect:
    break;
  }
  return constant(T, Context.bool_sort(), "p");
}

z3::expr Encoder::ifThenElse(const Term &T) {
  const z3::expr Test = encode(T.arg(0));
  if (sortOf(T.type()).is_real())
    return z3::ite(Test, real(T.arg(1)), real(T.arg(2)));
  return z3::ite(Test, encode(T.arg(1)), encode(T.arg(2)));
}

/// Outside the integers, all but a few operations are uninterpreted.
z3::expr Encoder::arithmetic(const Term &T) {
  const Type Ty = T.type();
  const auto All = [&T](auto Holds) {
    return std::all_of(T.args().begin(), T.args().end(),
                       [&](const Term &Arg) { return Holds(Arg.type()); });
  };
  const auto Integral = [](const Type &A) {
    return A.is(TypeKind::Integer) || A.is(TypeKind::Bool);
  };
  if (Ty.is(TypeKind::Integer) && All(Integral))
    return integerOperation(T);
  if (T.is(Op::Cast) && Ty.is(TypeKind::Bool) && All(Integral))
    return real(T.arg(0)) != 0;
  // These are exact in floating point.
  const Type From = T.arity() == 1 ? T.arg(0).type() : Type::term();
  if (T.is(Op::Cast) && Ty.is(TypeKind::Float) && From.is(TypeKind::Integer) && From.Bits != 0 &&
      From.Bits <= Ty.Bits / 2)
    return real(T.arg(0));
  if ((T.is(Op::Neg) || T.is(Op::Abs)) && Ty.is(TypeKind::Float) && From == Ty) {
    const z3::expr X = real(T.arg(0));
    return z3::ite(X == notANumber(), X, T.is(Op::Neg) ? -X : magnitude(X));
  }
  if ((T.is(Op::Min) || T.is(Op::Max)) && Ty.is(TypeKind::Number))
    return extremum(T);
  if ((T.is(Op::Min) || T.is(Op::Max)) && sortOf(Ty).is_real())
    return z3::ite(compare(T.is(Op::Min) ? Op::Gt : Op::Lt, Ty, T.arg(0), T.arg(1)), real(T.arg(1)),
                   real(T.arg(0)));
  return uninterpreted(T);
}

bool Encoder::refine(const z3::model &Model) {
  bool Wrong = false;
  for (const auto &[Code, A, B, Value] : Abstracted) {
    const z3::expr X = Model.eval(A, true);
    const z3::expr Y = Model.eval(B, true);
    if (Code == Op::Mod && z3::eq(Y, integer(0)))
      continue;
    const z3::expr Lemma = z3::implies(B == Y, Value == (Code == Op::Mul ? A * Y : z3::mod(A, Y)));
    if (Model.eval(Lemma, true).is_true())
      continue;
    Wrong = true;
    Lemmas.push_back(Lemma);
    // The tangent plane at the model's point.
    if (Code == Op::Mul)
      Lemmas.push_back(z3::implies(A == X, Value == X * B) &&
                       ((A > X && B > Y) || (A < X && B < Y)) == (Value > X * B + A * Y - X * Y));
  }
  return Wrong;
}

} // namespace chrconf
