// Operands at run time, each of which is a plain value or is held as a term.
#pragma once

#include "runtime.hpp"
#include <chr/term/term.hpp>

namespace chr::detail {

/// The type in which arithmetic on operands of type `T` is done.
template <class T>
using plain_t = std::conditional_t<std::is_same_v<T, term>, std::int64_t, T>;

constexpr test_result test_result_of(bool holds) {
  return holds ? test_result::yes : test_result::no;
}

constexpr test_result negation(test_result of) {
  return of <= test_result::no ? test_result_of(of == test_result::no) : of;
}

/// Whether two values of type `T` are identical. Each is either plain or held as a term.
template <class T, class A, class B>
CHR_DETAIL_INLINE bool is_same(const A &a, const B &b) {
  if constexpr (is_word<A> && is_word<B>)
    return same_term(a, b);
  else if constexpr (is_word<A>)
    return holds<plain_t<T>>(resolve(a)) && same_value(value_of<plain_t<T>>(resolve(a)), b);
  else if constexpr (is_word<B>)
    return is_same<T>(b, a);
  else
    return same_value(a, b);
}

/// Whether a binding could make two different values of type `T` the same.
template <class T, class A, class B>
CHR_DETAIL_INLINE bool may_become_same(const A &a, const B &b) {
  if constexpr (is_word<A> && is_word<B>)
    return unifiable(a, b);
  else if constexpr (is_word<B>)
    return may_become_same<T>(b, a);
  else if constexpr (!is_word<A>)
    return false;
  else if constexpr (term_integer<plain_t<T>>)
    return resolve(a).is(cell_kind::variable) &&
           resolve(a).template as<variable_cell>()->range.has_integer(b);
  else
    return resolve(a).is(cell_kind::variable);
}

/// A value, as the user's function's parameter `P` takes it.
template <class P, class Value>
CHR_DETAIL_INLINE decltype(auto) pass(const Value &value) {
  if constexpr (handle<P>)
    return wrap<P>(static_cast<const word &>(value));
  else if constexpr (std::is_same_v<P, Value>)
    return (value);
  else
    return P(value);
}

} // namespace chr::detail
