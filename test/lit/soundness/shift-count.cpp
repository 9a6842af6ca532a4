// A shift by the whole width is undefined, so nothing is proved of a path that may reach one.
// RUN: %status 1 %chrconf --remarks --checks=chr-confluence,chr-unproven %s -- %cxxflags 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(N);
constexpr chr::constraint<"count", int> count;
constexpr chr::constraint<"seen"> seen;
constexpr chr::function<"vanishes", [](int n) { return n >= 0 && n <= 32 && (1u << n) == 0; }>
    vanishes;

// CHECK: CHR program 'one_too_far' could not be proved
constexpr chr::program one_too_far{
    chr::rule("drop").remove(count(N)),
    chr::rule("see").remove(count(N)).when(vanishes(N)).then(seen()),
};
