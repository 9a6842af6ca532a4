// The operations of guards and goals on plain values. None has undefined behaviour: a signed
// result that does not fit wraps round.
#pragma once

#include <chr/term/value.hpp>

namespace chr::detail {

/// Ends a chain of `if constexpr` over operators: one that no branch takes does not compile.
template <kind What>
void operator_without_a_meaning() = delete;

template <class T>
struct wrapping {
  using type = T;
};
template <integer_type T>
struct wrapping<T> : std::make_unsigned<T> {};

/// Computes a quotient, remainder or modulus. \p b must not be zero.
template <kind What, class T>
CHR_DETAIL_INLINE T divide(T a, T b) {
  if constexpr (std::is_floating_point_v<T>) {
    return a / b;
  } else {
    if constexpr (std::is_signed_v<T>)
      if (b == -1) [[unlikely]]
        return What == kind::divide ? static_cast<T>(0 - std::make_unsigned_t<T>(a)) : 0;
    if constexpr (What == kind::divide)
      return a / b;
    else if constexpr (What == kind::remainder || !std::is_signed_v<T>)
      return a % b;
    else
      return a % b != 0 && (a % b < 0) != (b < 0) ? a % b + b : a % b;
  }
}

/// An operation with one operand ignores \p b.
template <kind What, class T>
CHR_DETAIL_INLINE T compute(T a, T b) {
  using W = typename wrapping<T>::type;
  if constexpr (What == kind::add)
    return static_cast<T>(static_cast<W>(a) + static_cast<W>(b));
  else if constexpr (What == kind::subtract)
    return static_cast<T>(static_cast<W>(a) - static_cast<W>(b));
  else if constexpr (What == kind::multiply)
    return static_cast<T>(static_cast<W>(a) * static_cast<W>(b));
  else if constexpr (What == kind::negate)
    return static_cast<T>(-static_cast<W>(a));
  else if constexpr (What == kind::divide || What == kind::remainder || What == kind::modulo)
    return divide<What>(a, b);
  else if constexpr (What == kind::absolute && std::is_floating_point_v<T>)
    return static_cast<T>(__builtin_fabs(a));
  else if constexpr (What == kind::absolute)
    return a > 0 ? a : compute<kind::negate>(a, b);
  else
    return operator_without_a_meaning<What>();
}

template <class T>
CHR_DETAIL_INLINE u32 magnitude(T value) {
  const u32 sign = std::is_signed_v<T> ? 0 - (static_cast<u32>(value) >> 31U) : 0;
  return (static_cast<u32>(value) ^ sign) - sign;
}

/// Tests 32-bit numbers for being multiples of one number, with a multiplication each. The method
/// is that of Lemire, Kaser and Kurz, "Faster remainder by direct computation" (2019).
class fixed_divisor {
public:
  fixed_divisor() = default;
  explicit fixed_divisor(u32 divisor) : inverse_(divisor != 0 ? ~u64{0} / divisor + 1 : 0) {}

  /// Whether \p number is a multiple of the divisor, which must not be zero.
  CHR_DETAIL_INLINE bool divides(u32 number) const { return number * inverse_ <= inverse_ - 1; }

private:
  u64 inverse_ = 0;
};

/// A user's type needs only `==` and `<`. Its other operators are used if it has them.
template <kind What, class A, class B>
CHR_DETAIL_INLINE bool compare(const A &a, const B &b) {
  if constexpr (What == kind::equal)
    return static_cast<bool>(a == b);
  else if constexpr (What == kind::not_equal)
    return !static_cast<bool>(a == b);
  else if constexpr (What == kind::less)
    return static_cast<bool>(a < b);
  else if constexpr (What == kind::greater)
    return static_cast<bool>(b < a);
  else if constexpr (What == kind::greater_equal)
    return compare<kind::less_equal>(b, a);
  else if constexpr (What != kind::less_equal)
    return operator_without_a_meaning<What>();
  else if constexpr (requires { a <= b; })
    return static_cast<bool>(a <= b);
  else
    return !static_cast<bool>(b < a);
}

} // namespace chr::detail
