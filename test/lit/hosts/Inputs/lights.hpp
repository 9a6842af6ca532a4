// Two rules that conflict, for programs that add a third.
#pragma once

#include <chr/chr.hpp>

inline constexpr chr::constraint<"press"> press;
inline constexpr chr::constraint<"light", int> light;

inline constexpr auto red = chr::rule("red").remove(press()).then(light(1));
inline constexpr auto amber = chr::rule("amber").remove(press()).then(light(2));
