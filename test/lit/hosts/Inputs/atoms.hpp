// What the inputs of these tests share.
#pragma once

#include <chr/chr.hpp>

inline constexpr chr::constraint<"knock"> knock;
inline constexpr chr::constraint<"opened"> opened;
inline constexpr chr::constraint<"locked"> locked;

inline constexpr auto welcome = chr::rule("welcome").remove(knock()).then(opened());
