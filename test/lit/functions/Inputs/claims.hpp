// Turns a claim about a user's function into a program whose verdict says whether it is true.
#pragma once

#include <chr/chr.hpp>

CHR_VARS(N);

template <auto Callable>
inline constexpr chr::function<"f", Callable> f{};

/// Confluent just if no value `N` of type `T` meets the guard.
template <class T = int>
constexpr auto never_holds(const auto &guard) {
  constexpr chr::constraint<"value", T> value;
  return chr::program{chr::rule("if").remove(value(N)).when(guard).then(chr::fail),
                      chr::rule("always").remove(value(N))};
}
