#include "machine/endless/Trend.h"

#include "ir/Arithmetic.h"

#include <algorithm>

namespace chrconf::machine {

static constexpr Int Infinite = Interval::Infinite;
static constexpr Int MaxSlope = Int{1} << 60U;

static Int magnitude(Int Value) { return Value < 0 ? -Value : Value; }

/// An interval that includes the one given, with bounds that can be represented.
static Interval between(Int Low, Int High) {
  return {std::clamp(Low, -Infinite, Infinite - 1), std::clamp(High, 1 - Infinite, Infinite)};
}

static Interval operator+(const Interval &A, const Interval &B) {
  return between(std::min(A.Low, B.Low) == -Infinite ? -Infinite : A.Low + B.Low,
                 std::max(A.High, B.High) == Infinite ? Infinite : A.High + B.High);
}

static Interval operator*(const Interval &A, const Interval &B) {
  const auto Times = [](Int X, Int Y) {
    return computeOnIntegers(Op::Mul, X, Y).value_or((X < 0) == (Y < 0) ? Infinite : -Infinite);
  };
  const auto [Low, High] = std::minmax(
      {Times(A.Low, B.Low), Times(A.Low, B.High), Times(A.High, B.Low), Times(A.High, B.High)});
  return between(Low, High);
}

static Interval meet(const Interval &A, const Interval &B) {
  return {std::max(A.Low, B.Low), std::min(A.High, B.High)};
}

/// The values of `Slope * n`.
static Interval drift(Int Slope) { return {Slope < 0 ? -Infinite : 0, Slope > 0 ? Infinite : 0}; }

/// A bound that has to move stops at the last value of its sign, or at zero, and then gives way.
static Interval widened(const Interval &Old, const Interval &New) {
  const auto Lowered = [](Int Bound) { return Bound >= 0 ? std::min(Bound, Int{1}) : -Infinite; };
  return {New.Low < Old.Low ? Lowered(New.Low) : Old.Low,
          New.High > Old.High ? -Lowered(-New.High) : Old.High};
}

Interval Interval::of(const Type &Ty) {
  if (Ty.Bits == 0)
    return {};
  const Int Count = Int{1} << Ty.Bits;
  return Ty.Signed ? Interval{-Count / 2, Count / 2 - 1} : Interval{0, Count - 1};
}

Trend::Trend(Interval Bounds, Int Rate, Interval Distance)
    : Range(meet(Bounds, Distance + drift(Rate))), Slope(Rate), Offset(Distance) {
  if (Slope == 0 || constant() || magnitude(Slope) > MaxSlope)
    *this = Trend(Range);
}

Trend Trend::line(Int Start, Int Slope) { return {{}, Slope, between(Start, Start)}; }

Interval Trend::offsetFrom(Int OtherSlope) const {
  return meet(Range + drift(-OtherSlope), Offset + drift(Slope - OtherSlope));
}

bool Trend::mayBeZero() const {
  return Range.contains(0) && (Slope == 0 || !isLine() || Offset.Low % Slope == 0);
}

std::optional<bool> Trend::comparesWithZero(Op Code) const {
  if (isEquality(Code)) {
    if (constant() != Int{0} && mayBeZero())
      return std::nullopt;
    return mayBeZero() == (Code == Op::Eq);
  }
  const bool AtLow = compareValues(Code, Range.Low, Int{0});
  return AtLow == compareValues(Code, Range.High, Int{0}) ? std::optional(AtLow) : std::nullopt;
}

Trend operator+(const Trend &A, const Trend &B) {
  return {A.Range + B.Range, A.Slope + B.Slope, A.Offset + B.Offset};
}

Trend Trend::times(Int Factor) const {
  const Interval By{Factor, Factor};
  return magnitude(Factor) > MaxSlope ? Trend(Range * By)
                                      : Trend(Range * By, Slope * Factor, Offset * By);
}

Trend Trend::divide(Op Code, const Trend &A, const Trend &B) {
  const bool IsQuotient = Code == Op::Div || Code == Op::FloorDiv;
  const Int Divisor = B.constant().value_or(0);
  // On numbers of one sign, and when it rounds down, division by a factor of the slope is linear.
  const bool IsUniform =
      Code == Op::FloorDiv || Code == Op::Mod || A.Range.Low >= 0 || A.Range.High <= 0;
  if (Divisor != 0 && A.isLine() && A.Slope % Divisor == 0 && IsUniform &&
      A.Range.contains(A.Offset.Low))
    if (const std::optional<Int> Start = computeOnIntegers(Code, A.Offset.Low, Divisor))
      return line(*Start, IsQuotient ? A.Slope / Divisor : 0);

  const bool IsNatural = A.Range.Low >= 0 && B.Range.Low >= 0;
  if (!IsQuotient) {
    const Int Widest = std::max(magnitude(B.Range.Low), magnitude(B.Range.High));
    const Int Most = Widest == Infinite ? Infinite : std::max(Widest - 1, Int{0});
    const bool IsPositive = Code == Op::Mod ? B.Range.Low >= 0 : A.Range.Low >= 0;
    return Trend({IsPositive ? 0 : -Most, Most});
  }
  if (Divisor <= 0)
    return Trend(IsNatural ? Interval{0, A.Range.High} : Interval());
  const auto Divided = [&](Int Bound) {
    return magnitude(Bound) == Infinite ? Bound : computeOnIntegers(Code, Bound, Divisor).value();
  };
  return Trend({Divided(A.Range.Low), Divided(A.Range.High)});
}

Trend Trend::ofBits(Op Code, const Trend &A, const Trend &B) {
  if (A.constant() && B.constant())
    if (const std::optional<Int> Value = computeOnIntegers(Code, A.Range.Low, B.Range.Low);
        Value && magnitude(*Value) < Infinite)
      return line(*Value);
  const bool AreNatural = A.Range.Low >= 0 && B.Range.Low >= 0;
  if (Code == Op::BitAnd && (A.Range.Low >= 0 || B.Range.Low >= 0))
    return Trend({0, std::min(A.Range.Low >= 0 ? A.Range.High : Infinite,
                              B.Range.Low >= 0 ? B.Range.High : Infinite)});
  if (!AreNatural || Code == Op::ShiftLeft)
    return Trend({AreNatural ? 0 : -Infinite, Infinite});
  return Trend(
      {0, Code == Op::BitOr || Code == Op::BitXor ? (A.Range + B.Range).High : A.Range.High});
}

Trend Trend::compute(Op Code, const Trend &A, const Trend &B) {
  switch (static_cast<ArithmeticOp>(Code)) {
  case ArithmeticOp::Add:
    return A + B;
  case ArithmeticOp::Sub:
    return A - B;
  case ArithmeticOp::Neg:
    return A.times(-1);
  case ArithmeticOp::Mul:
    if (A.constant() || B.constant())
      return A.constant() ? B.times(A.Range.Low) : A.times(B.Range.Low);
    return Trend(A.Range * B.Range);
  case ArithmeticOp::Div:
  case ArithmeticOp::Rem:
  case ArithmeticOp::FloorDiv:
  case ArithmeticOp::Mod:
    return divide(Code, A, B);
  case ArithmeticOp::Min:
    return compute(Op::Max, A.times(-1), B.times(-1)).times(-1);
  case ArithmeticOp::Max:
    if (const Interval Gap = (A - B).Range; Gap.Low >= 0 || Gap.High <= 0)
      return Gap.Low >= 0 ? A : B;
    return Trend({std::max(A.Range.Low, B.Range.Low), std::max(A.Range.High, B.Range.High)});
  case ArithmeticOp::Abs:
    return compute(Op::Max, A, A.times(-1)).suchThat(Op::Ge, line(0));
  case ArithmeticOp::Cast:
    return A;
  case ArithmeticOp::BitNot:
    return line(-1) - A;
  case ArithmeticOp::BitAnd:
  case ArithmeticOp::BitOr:
  case ArithmeticOp::BitXor:
  case ArithmeticOp::ShiftLeft:
  case ArithmeticOp::ShiftRight:
  case ArithmeticOp::PopCount:
    return ofBits(Code, A, B);
  }
  wrongOpClass();
}

Trend Trend::suchThat(Op Code, const Trend &Other) const {
  // How far a value may lie from one of the other.
  const Interval Gap{Code == Op::Gt ? 1 : (Code == Op::Ge || Code == Op::Eq ? 0 : -Infinite),
                     Code == Op::Lt ? -1 : (Code == Op::Le || Code == Op::Eq ? 0 : Infinite)};
  Interval Allowed = meet(Range, Other.Range + Gap);
  if (const std::optional<Int> Excluded = Other.constant(); Excluded && Code == Op::Ne)
    Allowed = {Allowed.Low + Int{Allowed.Low == *Excluded},
               Allowed.High - Int{Allowed.High == *Excluded}};
  return Allowed.Low <= Allowed.High ? Trend(Allowed, Slope, Offset) : *this;
}

Trend Trend::seenFromNextRound() const { return {Range, Slope, Offset + Interval{-Slope, -Slope}}; }

bool Trend::includes(const Trend &Other) const {
  return Range.includes(Other.Range) && Offset.includes(Other.offsetFrom(Slope));
}

Trend Trend::widenedBy(const Trend &Other) const {
  const Interval Bounds = widened(Range, Other.Range);
  if (Slope == 0 && !constant())
    return Trend(Bounds);
  const Int Rate = Slope != 0 ? Slope : Other.Slope;
  const Interval Old = offsetFrom(Rate);
  const Interval New = Other.offsetFrom(Rate);
  if (Slope == 0) // A constant takes on the other's line, which it does only once.
    return {Bounds, Rate,
            Rate == 0 ? Bounds
                      : Interval{std::min(Old.Low, New.Low), std::max(Old.High, New.High)}};
  return {Bounds,
          Rate,
          {New.Low < Old.Low ? -Infinite : Old.Low, New.High > Old.High ? Infinite : Old.High}};
}

} // namespace chrconf::machine
