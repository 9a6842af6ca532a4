// Maps C++ types to the descriptors that nodes point to, and back.
#pragma once

#include "layout.hpp"

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace chr {

class term;
class ground_term;
template <class T>
class logical;

/// A string literal as a template argument.
template <std::size_t Size>
struct fixed_string {
  char text[Size]{};

  constexpr fixed_string(const char (&literal)[Size]) {
    for (std::size_t i = 0; i < Size; ++i)
      text[i] = literal[i];
  }
};

namespace detail {

using layout::category;
using layout::family;
using layout::kind;
using layout::node;
using layout::rank;
using layout::role;

template <class... Ts>
struct type_list {};

constexpr unsigned long long hash_text(const char *text, std::size_t size) {
  unsigned long long hash = 0xCBF29CE484222325ULL;
  for (std::size_t i = 0; i < size; ++i)
    hash = (hash ^ static_cast<unsigned char>(text[i])) * 0x100000001B3ULL;
  return hash ^ (hash >> 32U);
}

template <class T>
concept string_type = std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>;
template <class T>
concept c_string = std::is_same_v<T, const char *> || std::is_same_v<T, char *>;
template <class T>
concept integer_type = std::is_integral_v<T> && !std::is_same_v<T, bool> && sizeof(T) <= 8;
template <class T>
concept floating_type = std::is_same_v<T, float> || std::is_same_v<T, double>;

template <class T>
constexpr rank rank_of() {
  using promoted = decltype(+std::declval<T>());
  if constexpr (sizeof(promoted) <= 4)
    return std::is_signed_v<promoted> ? rank::int32 : rank::uint32;
  else
    return std::is_signed_v<promoted> ? rank::int64 : rank::uint64;
}

template <class T>
constexpr layout::type describe() {
  if constexpr (std::is_same_v<T, term>) {
    return {category::term, rank::int64, 64, true, false};
  } else if constexpr (std::is_same_v<T, bool>) {
    return {category::boolean, rank::int32, 1, false, true};
  } else if constexpr (integer_type<T>) {
    return {category::integer, rank_of<T>(), sizeof(T) * 8, std::is_signed_v<T>, true};
  } else if constexpr (std::is_enum_v<T> && sizeof(T) <= 8) {
    rank promoted = rank::none;
    if constexpr (std::is_convertible_v<T, int>)
      promoted = rank_of<T>();
    return {category::enumeration, promoted, sizeof(T) * 8,
            std::is_signed_v<std::underlying_type_t<T>>, true};
  } else if constexpr (floating_type<T>) {
    return {category::floating, sizeof(T) == 4 ? rank::float32 : rank::float64, sizeof(T) * 8, true,
            true};
  } else {
    constexpr bool ordered = requires(const T &value) { static_cast<bool>(value < value); };
    return {string_type<T> ? category::string : category::object, rank::none, 0, false, ordered};
  }
}

template <class T>
inline constexpr layout::type type_of = describe<T>();
template <class Symbol>
inline constexpr layout::symbol symbol_of = Symbol::describe();

// Nodes hold no types, which keeps large programs cheap to compile. The engine gets a type back
// from its descriptor through a friend function that `descriptor_registration` defines. A
// descriptor belongs to one type, so the answer does not depend on the order of instantiation.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wnon-template-friend"
#endif
template <auto Descriptor>
struct descriptor_key {
  friend constexpr auto described(descriptor_key);
};
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

template <class T, auto Descriptor>
struct descriptor_registration {
  static constexpr auto descriptor = Descriptor;
  friend constexpr auto described(descriptor_key<Descriptor> /*key*/) {
    return std::type_identity<T>{};
  }
};

template <class T>
inline constexpr const layout::type *type_ptr = descriptor_registration<T, &type_of<T>>::descriptor;
template <class Symbol>
inline constexpr const layout::symbol *symbol_ptr =
    descriptor_registration<Symbol, &symbol_of<Symbol>>::descriptor;
template <auto Descriptor>
using described_t = typename decltype(described(descriptor_key<Descriptor>{}))::type;

/// Compares descriptors by address. Under -fsanitize=null, GCC cannot compare the addresses of two
/// different inline variables at compile time, though it can if they are the same variable. So a
/// comparison that is not constant means that they differ.
template <class Descriptor>
constexpr bool identical(const Descriptor *a, const Descriptor *b) {
#if defined(__GNUC__) && !defined(__clang__)
  if (std::is_constant_evaluated())
    return __builtin_constant_p(a == b) && a == b;
#endif
  return a == b;
}

/// Splits a declared parameter into its type of value and its groundness.
template <class P>
struct parameter_traits {
  using value = P;
  static constexpr bool ground = !std::is_same_v<P, term>;
};
template <>
struct parameter_traits<ground_term> {
  using value = term;
  static constexpr bool ground = true;
};
template <class T>
struct parameter_traits<logical<T>> {
  using value = T;
  static constexpr bool ground = false;
};
template <class P>
using value_t = typename parameter_traits<P>::value;

/// A type that refers to a solver's terms: `term`, `ground_term` or `logical<T>`.
template <class T>
concept handle = std::is_same_v<T, term> || !std::is_same_v<value_t<T>, T>;

template <class T>
concept plain_value = !handle<T> && std::is_same_v<T, std::decay_t<T>> && !c_string<T> &&
                      std::is_copy_constructible_v<T> && requires(const T &value) {
  static_cast<bool>(value == value);
};
template <class P>
concept valid_parameter =
    std::is_same_v<P, term> || std::is_same_v<P, ground_term> || plain_value<value_t<P>>;

template <class... Ps>
inline constexpr layout::parameter parameters_of[sizeof...(Ps) + 1] = {
    {type_ptr<value_t<Ps>>, parameter_traits<Ps>::ground}...};

/// The parameters and result of a user's function, as the types of values.
template <class Callable>
struct signature {
  static constexpr bool valid = false;
  using parameters = type_list<>;
  using result = bool;
};
template <class R, class... As, bool NoExcept>
struct signature<R (*)(As...) noexcept(NoExcept)> {
  static constexpr bool valid =
      ((valid_parameter<std::decay_t<As>> && std::is_convertible_v<const std::decay_t<As> &, As> &&
        (parameter_traits<std::decay_t<As>>::ground || std::is_same_v<std::decay_t<As>, term>)) &&
       ...);
  using parameters = type_list<std::decay_t<As>...>;
  using result = std::conditional_t<c_string<std::decay_t<R>>, std::string, std::decay_t<R>>;
};
template <class R, class C, class... As, bool NoExcept>
struct signature<R (C::*)(As...) const noexcept(NoExcept)> : signature<R (*)(As...)> {};
template <class Callable>
requires requires { &Callable::operator(); }
struct signature<Callable> : signature<decltype(&Callable::operator())> {};

} // namespace detail
} // namespace chr
