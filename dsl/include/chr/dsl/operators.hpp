// The operators of guards and goals.
#pragma once

#include "fragment.hpp"

namespace chr {
namespace detail {

template <class A, class B>
concept rule_operands = is_piece<A> || is_piece<B> || handle<A> || handle<B>;

template <class T>
concept holds_terms = handle<T> ||(is_piece<T> &&T::stands_as == sort::runtime);

/// Comparing a solver's terms gives a goal for a query instead: see term.hpp.
template <class A, class B>
concept query_operands = (holds_terms<A> || holds_terms<B>)&&variable_free<A> &&variable_free<B>;

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator+(const A &a, const B &b) { return operation(kind::add, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator-(const A &a, const B &b) { return operation(kind::subtract, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator*(const A &a, const B &b) { return operation(kind::multiply, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator/(const A &a, const B &b) { return operation(kind::divide, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator%(const A &a, const B &b) { return operation(kind::remainder, a, b); }

template <class A, class B>
requires(rule_operands<A, B> && !query_operands<A, B>) constexpr auto operator==(const A &a,
                                                                                 const B &b) {
  return operation(kind::equal, a, b);
}

template <class A, class B>
requires(rule_operands<A, B> && !query_operands<A, B>) constexpr auto operator!=(const A &a,
                                                                                 const B &b) {
  return operation(kind::not_equal, a, b);
}

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator<(const A &a, const B &b) { return operation(kind::less, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator<=(const A &a, const B &b) { return operation(kind::less_equal, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator>(const A &a, const B &b) { return operation(kind::greater, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator>=(const A &a, const B &b) { return operation(kind::greater_equal, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator&&(const A &a, const B &b) { return operation(kind::logical_and, a, b); }

template <class A, class B>
requires rule_operands<A, B>
constexpr auto operator||(const A &a, const B &b) { return operation(kind::logical_or, a, b); }

template <is_piece A>
constexpr auto operator-(const A &a) {
  return operation(kind::negate, a);
}

template <is_piece A>
constexpr auto operator!(const A &a) {
  return operation(kind::logical_not, a);
}

template <is_piece A>
constexpr A operator+(const A &a) {
  return a;
}

} // namespace detail

template <class A, class B>
constexpr auto min(const A &a, const B &b) {
  return detail::operation(layout::kind::minimum, a, b);
}

template <class A, class B>
constexpr auto max(const A &a, const B &b) {
  return detail::operation(layout::kind::maximum, a, b);
}

/// The remainder of a division that floors: it has the sign of \p b, where `%` has that of \p a.
template <class A, class B>
constexpr auto mod(const A &a, const B &b) {
  return detail::operation(layout::kind::modulo, a, b);
}

template <class A>
constexpr auto abs(const A &a) {
  return detail::operation(layout::kind::absolute, a);
}

} // namespace chr
