#include "ir/prolog/Floats.h"

#include "ir/Arithmetic.h"

#include <cmath>

namespace chrconf::prolog {

std::optional<double> exactDouble(const Term &Number) {
  if (Number.type().is(TypeKind::Float))
    return Number.floatValue();
  constexpr Int Exact = Int{1} << 53U;
  if (Number.intValue() > Exact || Number.intValue() < -Exact)
    return std::nullopt;
  return static_cast<double>(Number.intValue());
}

Term floatResult(double Value) {
  return !std::isfinite(Value) || (Value == 0 && std::signbit(Value)) ? Term()
                                                                      : Term::floating(Value);
}

std::optional<int> compareNumbers(const Term &A, const Term &B) {
  const auto Order = [](auto X, auto Y) { return X == Y ? 0 : (X < Y ? -1 : 1); };
  if (A.type().is(TypeKind::Integer) && B.type().is(TypeKind::Integer))
    return Order(A.intValue(), B.intValue());
  const std::optional<double> X = exactDouble(A);
  const std::optional<double> Y = exactDouble(B);
  if (!X || !Y || std::isunordered(*X, *Y))
    return std::nullopt;
  return Order(*X, *Y);
}

bool needsFloats(Op Code, const Term &A, const Term &B) {
  return A.type().is(TypeKind::Float) || B.type().is(TypeKind::Float) ||
         (Code == Op::Div && B.intValue() != 0 && A.intValue() % B.intValue() != 0);
}

Term computeWithFloats(Op Code, const Term &A, const Term &B) {
  const std::optional<double> X = exactDouble(A);
  const std::optional<double> Y = exactDouble(B);
  if (X && Code == Op::Neg && std::isinf(*X))
    return Term::floating(-*X);
  if (!X || !Y || !std::isfinite(*X) || !std::isfinite(*Y))
    return {};
  if (Code == Op::Cast)
    return A;
  if (Code == Op::Min || Code == Op::Max) {
    // Which of 1 and 1.0 is the lesser differs between versions.
    if (*X == *Y && A != B)
      return {};
    return (*X < *Y) == (Code == Op::Min) ? A : B;
  }
  const std::optional<double> Result = computeOnFloats(Code, *X, *Y);
  return Result ? floatResult(*Result) : Term();
}

} // namespace chrconf::prolog
