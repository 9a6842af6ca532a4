#include "prolog/solve/Arithmetic.h"

#include "ir/Arithmetic.h"
#include "ir/Symbol.h"
#include "ir/prolog/Functors.h"
#include "prolog/PrologTerms.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <unordered_map>
#include <utility>

namespace chrconf::prolog {
namespace {

using Integer = std::optional<Int>;

struct Function {
  Numeric Kind = Numeric::Generic;
  /// Either may be null. A unary function ignores its second operand.
  Integer (*OnIntegers)(Int, Int) = nullptr;
  double (*OnFloats)(double, double) = nullptr;
  std::optional<Op> Code; ///< The operator of the IR that computes it, in place of those two.
};

Int magnitude(Int A) { return A < 0 ? -A : A; }
Integer product(Int A, Int B) { return computeOnIntegers(Op::Mul, A, B); }
Integer power(Int Base, Int Exponent) {
  if (magnitude(Base) == 1)
    return Exponent % 2 == 0 ? 1 : Base;
  if (Exponent < 0 || (Base == 0 && Exponent > 0))
    return Exponent < 0 ? Integer() : 0;
  Integer Result = 1;
  for (; Result && Exponent > 0; --Exponent)
    Result = product(*Result, Base);
  return Result;
}
Integer greatestDivisor(Int A, Int B) {
  while (B != 0)
    A = std::exchange(B, A % B);
  return magnitude(A);
}
Integer highestBit(Int A, Int /*Unused*/) {
  Int Bit = 0;
  for (Int Rest = A; Rest > 1; Rest /= 2)
    ++Bit;
  return A > 0 ? Bit : Integer();
}
Integer identity(Int A, Int /*Unused*/) { return A; }

using Functions = std::unordered_map<Symbol, Function>;

/// \p Others, with the functions that are operators of the IR.
Functions withOperators(Functions Others) {
  for (const OpInfo &Row : OpInfo::All)
    if (isArithmetic(Row.Code))
      Others[{Row.Prolog, Row.Arity}] = {
          .Kind = hasTrait(Row.Code, OpTrait::IntegersOnly) ? Numeric::Integral : Numeric::Generic,
          .Code = Row.Code};
  Others[{spellingOf(Op::Div, Type::integer()), 2}] = {.Kind = Numeric::Integral, .Code = Op::Div};
  Others[{spellingOf(Op::Div, Type::number()), 2}] = {.Kind = Numeric::Floating, .Code = Op::Div};
  return Others;
}

const Functions &functions() {
  using enum Numeric;
  using D = double;
  static const Functions Table = withOperators({
      {{"sign", 1},
       {Generic, [](Int A, Int) { return Integer(A == 0 ? 0 : A / magnitude(A)); },
        [](D A, D) { return A == 0 ? A : std::copysign(1.0, A); }}},
      {{"**", 2}, {Generic, power, [](D A, D B) { return std::pow(A, B); }}},
      {{"^", 2}, {Generic, power, [](D A, D B) { return std::pow(A, B); }}},
      {{"gcd", 2}, {Integral, greatestDivisor}},
      {{"msb", 1}, {Integral, highestBit}},
      {{"truncate", 1}, {Rounding, identity, [](D A, D) { return std::trunc(A); }}},
      {{"integer", 1}, {Rounding, identity, [](D A, D) { return std::round(A); }}},
      {{"round", 1}, {Rounding, identity, [](D A, D) { return std::round(A); }}},
      {{"ceiling", 1}, {Rounding, identity, [](D A, D) { return std::ceil(A); }}},
      {{"floor", 1}, {Rounding, identity, [](D A, D) { return std::floor(A); }}},
      {{"float", 1}, {Floating, nullptr, [](D A, D) { return A; }}},
      {{"sqrt", 1}, {Floating, nullptr, [](D A, D) { return std::sqrt(A); }}},
      {{"sin", 1}, {Floating, nullptr, [](D A, D) { return std::sin(A); }}},
      {{"cos", 1}, {Floating, nullptr, [](D A, D) { return std::cos(A); }}},
      {{"tan", 1}, {Floating, nullptr, [](D A, D) { return std::tan(A); }}},
      {{"asin", 1}, {Floating, nullptr, [](D A, D) { return std::asin(A); }}},
      {{"acos", 1}, {Floating, nullptr, [](D A, D) { return std::acos(A); }}},
      {{"atan", 1}, {Floating, nullptr, [](D A, D) { return std::atan(A); }}},
      {{"exp", 1}, {Floating, nullptr, [](D A, D) { return std::exp(A); }}},
      {{"log", 1}, {Floating, nullptr, [](D A, D) { return std::log(A); }}},
      {{"pi", 0}, {Floating, nullptr, [](D, D) { return std::numbers::pi; }}},
      {{"e", 0}, {Floating, nullptr, [](D, D) { return std::numbers::e; }}},
      {{"epsilon", 0}, {Floating, nullptr, [](D, D) { return std::numeric_limits<D>::epsilon(); }}},
      {{"inf", 0}, {Floating, nullptr, [](D, D) { return HUGE_VAL; }}},
      {{"nan", 0}, {Floating}},
      {{"atan", 2}, {Floating}},
      {{"atan2", 2}, {Floating}},
      {{"log10", 1}, {Floating}},
      {{"sinh", 1}, {Floating}},
      {{"cosh", 1}, {Floating}},
      {{"tanh", 1}, {Floating}},
      {{"asinh", 1}, {Floating}},
      {{"acosh", 1}, {Floating}},
      {{"atanh", 1}, {Floating}},
      {{"erf", 1}, {Floating}},
      {{"erfc", 1}, {Floating}},
      {{"lgamma", 1}, {Floating}},
      {{"nexttoward", 2}, {Floating}},
      {{"roundtoward", 2}, {Floating}},
      {{"rdiv", 2}, {Floating}},
      {{"rational", 1}, {Floating}},
      {{"rationalize", 1}, {Floating}},
      {{"numerator", 1}, {Floating}},
      {{"denominator", 1}, {Floating}},
      {{"eval", 1}, {Floating}},
      {{"lcm", 2}, {Integral}},
      {{"lsb", 1}, {Integral}},
      {{"getbit", 2}, {Integral}},
      {{"powm", 3}, {Integral}},
      {{"ceil", 1}, {Rounding}},
      {{"copysign", 2}, {Floating}},
      {{"float_integer_part", 1}, {Floating}},
      {{"float_fractional_part", 1}, {Floating}},
      {{"random", 1}, {Impure}},
      {{"random_float", 0}, {Impure}},
      {{"cputime", 0}, {Impure}},
      {{"realtime", 0}, {Impure}},
  });
  return Table;
}

const Function *findFunction(const Term &T) {
  if (!T.isCompound())
    return nullptr;
  const auto Found = functions().find(T);
  return Found == functions().end() ? nullptr : &Found->second;
}

Term fromInteger(Integer Value) {
  return Value && magnitude(*Value) < IntegerBound ? Term::integer(*Value) : Term();
}

Term apply(const Term &Expression, const Function &F, const Term &A, const Term &B) {
  const bool Integers = isInteger(A) && isInteger(B);
  if (F.Kind == Numeric::Integral && !Integers)
    return {};
  if (F.Code && F.Kind != Numeric::Integral && needsFloats(*F.Code, A, B))
    return computeWithFloats(*F.Code, A, B);
  if (F.Code)
    return fromInteger(computeOnIntegers(*F.Code, A.intValue(), B.intValue()));
  if (Integers && F.OnIntegers != nullptr)
    return fromInteger(F.OnIntegers(A.intValue(), B.intValue()));
  if (F.OnFloats == nullptr)
    return {};
  const std::optional<double> X = exactDouble(A);
  const std::optional<double> Y = exactDouble(B);
  if (!X || !Y || !std::isfinite(*X) || !std::isfinite(*Y))
    return {};
  // SWI-Prolog gives the integer 0 or 1 for some powers of floats.
  if (isAnyOf(Expression, {"**", "^"}, 2) && (*Y == 0 || *X == 0 || *X == 1))
    return {};
  const double Value = F.OnFloats(*X, *Y);
  if (F.Kind != Numeric::Rounding)
    return Expression.arity() == 0 ? Term::floating(Value) : floatResult(Value);
  return std::fabs(Value) < 0x1p64 ? Term::integer(static_cast<Int>(Value)) : Term();
}

} // namespace

std::optional<Numeric> classifyFunction(const Term &Expression) {
  const Function *F = findFunction(Expression);
  return F != nullptr ? std::optional(F->Kind) : std::nullopt;
}

bool mayGiveFloat(const Term &Expression) {
  if (isAnyOf(Expression, {"**", "^"}, 2))
    return !isInteger(Expression.arg(1)) || Expression.arg(1).intValue() < 0;
  const std::optional<Numeric> Kind = classifyFunction(Expression);
  return Expression.isCompound() && Kind != Numeric::Generic && Kind != Numeric::Integral &&
         Kind != Numeric::Rounding && !is(Expression, "random", 1);
}

bool mayBeNonFinite(const Term &Expression) {
  if (!Expression.isCompound())
    return Expression.isVariable() ||
           (isFloat(Expression) && !std::isfinite(Expression.floatValue()));
  if (isAnyOf(Expression, {"+", "-", "*", "/"}, 2))
    return false;
  return isAnyOf(Expression, {"inf", "nan"}, 0) ||
         std::any_of(Expression.args().begin(), Expression.args().end(), mayBeNonFinite);
}

std::optional<Op> comparisonOf(const Term &Goal) {
  const std::optional<Op> Code = operationOf(Goal);
  return Code && isComparison(*Code) ? Code : std::nullopt;
}

Term applyFunction(const Term &Expression, const Term &A, const Term &B) {
  const Function *F = findFunction(Expression);
  return F != nullptr ? apply(Expression, *F, A, B) : Term();
}

Term evaluate(const Term &Expression) {
  if (isNumber(Expression))
    return Expression;
  const Function *F = findFunction(Expression);
  if (F == nullptr)
    return {};
  const Term A = Expression.arity() > 0 ? evaluate(Expression.arg(0)) : Term::integer(0);
  const Term B = Expression.arity() > 1 ? evaluate(Expression.arg(1)) : A;
  return A && B ? apply(Expression, *F, A, B) : Term();
}

} // namespace chrconf::prolog
