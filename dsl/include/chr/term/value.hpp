// Converts C++ values to terms and back, and defines their identity and hashing.
#pragma once

#include "cell.hpp"

namespace chr::detail {

/// The type that stores a value of the declared type `T`. A string view is copied, so that the
/// store owns its text.
template <class T>
using storage_t = std::conditional_t<string_type<T>, std::string, T>;

/// An integer type whose values all fit the 64-bit signed integers of terms.
template <class T>
concept term_integer = integer_type<T> &&(std::is_signed_v<T> || sizeof(T) < 8);

/// Identity, as matching sees it: `==`, except that NaN is itself.
template <class A, class B>
CHR_DETAIL_INLINE bool same_value(const A &a, const B &b) {
  if constexpr (std::is_floating_point_v<A>)
    return a == b || (__builtin_isnan(a) && __builtin_isnan(b));
  else
    return static_cast<bool>(a == b);
}

/// Values of a type without `std::hash` all fall into one bucket.
template <class T>
CHR_DETAIL_INLINE u64 hash_value(const T &value) {
  if constexpr (std::is_integral_v<T> || std::is_enum_v<T>)
    return static_cast<u64>(value);
  else if constexpr (std::is_floating_point_v<T>)
    return value == 0 || __builtin_isnan(value)
               ? 0
               : mix(0, __builtin_bit_cast(u64, static_cast<double>(value)));
  else if constexpr (string_type<T>)
    return std::hash<std::string_view>{}(value);
  else if constexpr (requires { std::hash<T>{}(value); })
    return std::hash<T>{}(value);
  else
    return 0;
}

template <class T>
struct box : box_cell {
  T value;

  static constexpr methods of_type{[](const box_cell &a, const box_cell &b) {
                                     return same_value(static_cast<const box &>(a).value,
                                                       static_cast<const box &>(b).value);
                                   },
                                   [](box_cell *at) { delete static_cast<box *>(at); }};
};

[[gnu::noinline]] inline word make_large_integer(std::int64_t value) {
  return word::of(
      new integer_cell{{nullptr, static_cast<u64>(value), 1, cell_kind::integer, true}, value});
}

CHR_DETAIL_INLINE owned make_integer(std::int64_t value) {
  const u64 bits = static_cast<u64>(value) << 1U | 1U;
  if (static_cast<std::int64_t>(bits) >> 1 == value) [[likely]]
    return owned::adopt({bits});
  return owned::adopt(make_large_integer(value));
}

/// \p value as the value of a variable of type `T`.
template <class T, class Value>
CHR_DETAIL_INLINE owned make_value(const Value &value) {
  if constexpr (term_integer<T> || std::is_same_v<T, term>) {
    return make_integer(static_cast<std::int64_t>(value));
  } else {
    using boxed = box<storage_t<T>>;
    return owned::adopt(
        word::of(new boxed{{{nullptr, hash_value(value), 1, cell_kind::box, true}, &boxed::of_type},
                           storage_t<T>(value)}));
  }
}

/// Whether the resolved \p term is a value of type `T`.
template <class T>
CHR_DETAIL_INLINE bool holds(word term);

/// The value of a resolved \p term that `holds` one.
template <class T>
CHR_DETAIL_INLINE decltype(auto) value_of(word term) {
  if constexpr (term_integer<T>)
    return static_cast<T>(term.is_small() ? static_cast<std::int64_t>(term.bits) >> 1
                                          : term.as<integer_cell>()->value);
  else
    return static_cast<const storage_t<T> &>(term.as<box<storage_t<T>>>()->value);
}

template <class T>
CHR_DETAIL_INLINE bool holds(word term) {
  if constexpr (term_integer<T>)
    return (term.is_small() || term.is(cell_kind::integer)) &&
           static_cast<std::int64_t>(value_of<T>(term)) == value_of<std::int64_t>(term);
  else
    return term.is(cell_kind::box) && term.as<box_cell>()->type == &box<storage_t<T>>::of_type;
}

/// What a variable of type `T` may be bound to.
template <class T>
CHR_DETAIL_INLINE domain domain_of() {
  if constexpr (std::is_same_v<T, term>)
    return {};
  else if constexpr (term_integer<T>)
    return domain::integers(8 * sizeof(T) - (std::is_signed_v<T> ? 1 : 0), std::is_signed_v<T>);
  else
    return domain::boxes(&box<storage_t<T>>::of_type);
}

/// Whether a resolved \p term that is no variable lies in \p range.
CHR_DETAIL_INLINE bool lies_in(domain range, word term) {
  if (term.is_small() || term.is(cell_kind::integer))
    return range.has_integer(value_of<std::int64_t>(term));
  return range.is_everything() || (term.is(cell_kind::box) &&
                                   range.bits() == domain::boxes(term.as<box_cell>()->type).bits());
}

/// Whether the integer type `T` can hold \p value.
template <class T, class Value>
constexpr bool is_value_of(Value value) {
  return static_cast<Value>(static_cast<T>(value)) == value &&
         (static_cast<T>(value) > 0) == (value > 0);
}

/// The functor of a resolved \p term, or null.
inline const layout::symbol *functor_of(word term) {
  if (term.is_cell())
    return term.is(cell_kind::compound) ? term.as<compound_cell>()->functor : nullptr;
  return term.is_small() ? nullptr : term.as<const layout::symbol>();
}

/// The hash of a resolved \p term that is no compound with variables.
inline u64 cached_hash(word term) {
  if (term.is_cell())
    return term.as<cell>()->hash;
  return term.is_small() ? term.bits : term.as<const layout::symbol>()->hash;
}

/// Follows the bindings that no rollback can undo.
inline word resolve_permanent(word term) {
  while (term.is(cell_kind::variable) && !term.as<variable_cell>()->undoable &&
         !term.as<variable_cell>()->value.is_empty())
    term = term.as<variable_cell>()->value;
  return term;
}

/// Applies \p functor to \p arguments, which it shares. \p home may be null.
inline owned make_compound(heap *home, const layout::symbol *functor, const word *arguments) {
  const unsigned arity = functor->arity;
  if (arity == 0)
    return owned::adopt(word::of(functor));
  void *memory =
      home != nullptr ? home->take_compound(arity) : ::operator new(heap::compound_bytes(arity));
  auto *at =
      new (memory) compound_cell{{home, functor->hash, 1, cell_kind::compound, true}, functor};
  for (unsigned i = 0; i < arity; ++i) {
    const word child = resolve_permanent(arguments[i]);
    retain(child);
    new (at->arguments() + i) word(child);
    at->hash = mix(at->hash, cached_hash(child));
    at->ground = at->ground && (!child.is_cell() || child.as<cell>()->ground);
  }
  return owned::adopt(word::of(at));
}

} // namespace chr::detail
