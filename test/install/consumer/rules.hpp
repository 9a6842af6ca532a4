// The tests mend this program by leaving a knock to the first rule.
#pragma once

#include <chr/chr.hpp>

inline constexpr chr::constraint<"knock"> knock;
inline constexpr chr::constraint<"opened"> opened;
inline constexpr chr::constraint<"locked"> locked;

inline constexpr chr::program door{
    chr::rule("welcome").remove(knock()).then(opened()),
    chr::rule("refuse").remove(knock()).then(locked()),
};
