// `std::exchange` and `std::swap`, without the type traits that they instantiate for each type.
// Those add to the time that it takes to include <chr/chr.hpp>.
#pragma once

#include <utility>

namespace chr::detail {

/// Call it as `detail::exchange`, since argument-dependent look-up may find the standard one too.
template <class T, class Value = T>
constexpr T exchange(T &place, Value &&value) {
  T old = std::move(place);
  place = std::forward<Value>(value);
  return old;
}

template <class T>
constexpr void swap_values(T &a, T &b) {
  T old = std::move(a);
  a = std::move(b);
  b = std::move(old);
}

} // namespace chr::detail
