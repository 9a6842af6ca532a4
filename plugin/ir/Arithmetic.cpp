#include "ir/Arithmetic.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace chrconf {

static Int absolute(Int Value) { return Value < 0 ? -Value : Value; }

/// None if the product might not fit in an `Int`.
static std::optional<Int> exactProduct(Int A, Int B) {
  constexpr Int Small = Int{1} << 62U;
  const bool Fits = (absolute(A) < Small && absolute(B) < Small) || A == 0 ||
                    absolute(B) <= (Int{1} << 126U) / absolute(A);
  return Fits ? std::optional(A * B) : std::nullopt;
}

// NOLINTBEGIN(bugprone-signed-bitwise,hicpp-signed-bitwise): these are on two's complement.
static std::optional<Int> shiftedLeft(Int Value, Int Count) {
  constexpr Int MaxCount = 126;
  if (Count < 0)
    return Value >> std::min(-Count, MaxCount);
  return exactProduct(Value, Int{1} << std::min(Count, MaxCount));
}

static std::optional<Int> countOfBits(Int Value) {
  if (Value < 0)
    return std::nullopt;
  return std::popcount(static_cast<uint64_t>(Value)) +
         std::popcount(static_cast<uint64_t>(Value >> 64U));
}

/// The operands are computable, and a divisor is not zero.
static std::optional<Int> exactResult(Op Code, Int A, Int B) {
  const auto IsInexactAndNegative = [&] { return A % B != 0 && (A < 0) != (B < 0); };
  switch (static_cast<ArithmeticOp>(Code)) {
  case ArithmeticOp::Add:
    return A + B;
  case ArithmeticOp::Sub:
    return A - B;
  case ArithmeticOp::Mul:
    return exactProduct(A, B);
  case ArithmeticOp::Neg:
    return -A;
  case ArithmeticOp::Div:
    return A / B;
  case ArithmeticOp::Rem:
    return A % B;
  case ArithmeticOp::FloorDiv:
    return A / B - (IsInexactAndNegative() ? 1 : 0);
  case ArithmeticOp::Mod:
    return A % B + (IsInexactAndNegative() ? B : 0);
  case ArithmeticOp::Min:
    return std::min(A, B);
  case ArithmeticOp::Max:
    return std::max(A, B);
  case ArithmeticOp::Abs:
    return absolute(A);
  case ArithmeticOp::Cast:
    return A;
  case ArithmeticOp::BitAnd:
    return A & B;
  case ArithmeticOp::BitOr:
    return A | B;
  case ArithmeticOp::BitXor:
    return A ^ B;
  case ArithmeticOp::BitNot:
    return ~A;
  case ArithmeticOp::ShiftLeft:
    return shiftedLeft(A, B);
  case ArithmeticOp::ShiftRight:
    return shiftedLeft(A, -B);
  case ArithmeticOp::PopCount:
    return countOfBits(A);
  }
  wrongOpClass();
}
// NOLINTEND(bugprone-signed-bitwise,hicpp-signed-bitwise)

std::optional<Int> computeOnIntegers(Op Code, Int A, Int B) {
  if (!isComputable(A) || !isComputable(B) || (hasTrait(Code, OpTrait::Divides) && B == 0))
    return std::nullopt;
  const std::optional<Int> Result = exactResult(Code, A, B);
  return Result && isComputable(*Result) ? Result : std::nullopt;
}

template <typename Real>
std::optional<Real> computeOnFloats(Op Code, Real A, Real B) {
  switch (static_cast<ArithmeticOp>(Code)) {
  case ArithmeticOp::Add:
    return A + B;
  case ArithmeticOp::Sub:
    return A - B;
  case ArithmeticOp::Mul:
    return A * B;
  case ArithmeticOp::Neg:
    return -A;
  case ArithmeticOp::Div:
    return B == 0 ? std::nullopt : std::optional(A / B);
  case ArithmeticOp::Min:
    return std::min(A, B);
  case ArithmeticOp::Max:
    return std::max(A, B);
  case ArithmeticOp::Abs:
    return std::fabs(A);
  case ArithmeticOp::Cast:
    return A;
  case ArithmeticOp::Rem:
  case ArithmeticOp::FloorDiv:
  case ArithmeticOp::Mod:
  case ArithmeticOp::BitAnd:
  case ArithmeticOp::BitOr:
  case ArithmeticOp::BitXor:
  case ArithmeticOp::BitNot:
  case ArithmeticOp::ShiftLeft:
  case ArithmeticOp::ShiftRight:
  case ArithmeticOp::PopCount:
    return std::nullopt;
  }
  wrongOpClass();
}

template std::optional<float> computeOnFloats(Op, float, float);
template std::optional<double> computeOnFloats(Op, double, double);

} // namespace chrconf
