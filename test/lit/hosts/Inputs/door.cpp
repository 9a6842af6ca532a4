#include "atoms.hpp"

inline constexpr chr::program door{
    welcome,
    chr::rule("refuse").remove(knock()).then(locked()),
};

inline constexpr chr::program open_door{welcome};
