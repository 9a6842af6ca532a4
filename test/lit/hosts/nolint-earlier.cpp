// A comment on the earlier rule of a pair silences nothing, and costs the warning none of its notes.
// RUN: %plugin %s -I%S/Inputs 2>&1 | FileCheck %s
// RUN: %tidy %s -- %cxxflags -I%S/Inputs | FileCheck %s
#include "lights.hpp"

// CHECK: warning: {{.*}} rules 'a' and 'b' can give different results, as can 2 more pairs
// CHECK: note: query: press()
// CHECK: note: likewise, rule 'c' conflicts with 'a' and 'b'
constexpr chr::program lights{
    chr::rule("a").remove(press()).then(light(1)), // NOLINT(chr-confluence)
    chr::rule("b").remove(press()).then(light(2)),
    chr::rule("c").remove(press()).then(light(3)),
};
