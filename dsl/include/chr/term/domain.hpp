// The values that an unbound variable may yet take. They follow from the types of the parameters
// that it has been passed to, so a `logical<T>` holds nothing but a `T`, whichever way it is bound.
#pragma once

#include <cstdint>

namespace chr::detail {

/// Every term, the integers of one range, or the values of one other type.
class domain {
public:
  /// Every term.
  constexpr domain() = default;

  /// The integers below 2 to the power \p digits, and if \p is_signed as many negative ones.
  static constexpr domain integers(unsigned digits, bool is_signed) {
    return from_bits(digits << 2U | (is_signed ? sign_bit : 0U) | range_bit);
  }

  /// The values that are boxed with the methods at \p type.
  static domain boxes(const void *type) {
    return from_bits(reinterpret_cast<std::uintptr_t>(type));
  }

  static constexpr domain from_bits(std::uint64_t bits) {
    domain result;
    result.bits_ = bits;
    return result;
  }

  constexpr std::uint64_t bits() const { return bits_; }
  constexpr bool is_everything() const { return bits_ == 0; }
  constexpr bool is_range() const { return (bits_ & range_bit) != 0; }

  constexpr bool has_integer(std::int64_t value) const {
    if (!is_range())
      return is_everything();
    const std::int64_t excess = value >> digits();
    return excess == 0 || (excess == -1 && is_signed());
  }

  /// Keeps only the values that \p other has too. If there are none, it gives false instead.
  constexpr bool intersect(domain other) {
    if (is_range() && other.is_range())
      *this = integers(digits() < other.digits() ? digits() : other.digits(),
                       is_signed() && other.is_signed());
    else if (is_everything())
      *this = other;
    else
      return other.is_everything() || other.bits_ == bits_;
    return true;
  }

private:
  static constexpr unsigned range_bit = 1;
  static constexpr unsigned sign_bit = 2;

  constexpr unsigned digits() const { return static_cast<unsigned>(bits_ >> 2U); }
  constexpr bool is_signed() const { return (bits_ & sign_bit) != 0; }

  std::uint64_t bits_ = 0;
};

} // namespace chr::detail
