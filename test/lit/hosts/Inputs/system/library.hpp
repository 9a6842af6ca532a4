// A library's header, which the tests reach through -isystem.
#pragma once

#include <chr/chr.hpp>

namespace library {

inline constexpr chr::constraint<"ring"> ring;
inline constexpr chr::constraint<"loud"> loud;
inline constexpr chr::constraint<"soft"> soft;

inline constexpr chr::program bell{
    chr::rule("clang").remove(ring()).then(loud()),
    chr::rule("chime").remove(ring()).then(soft()),
};

} // namespace library
