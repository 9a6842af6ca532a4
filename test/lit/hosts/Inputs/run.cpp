#include "atoms.hpp"

inline constexpr chr::program door{welcome, chr::rule("refuse").remove(knock()).then(locked())};

const void *exported() { return &door; }
