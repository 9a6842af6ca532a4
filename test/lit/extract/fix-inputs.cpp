// The inputs that a note offers are written in the names that are in scope, and then compile.
// RUN: grep -v '^ *//' %s > %t.cpp
// RUN: %tidy --fix-notes %t.cpp -- %cxxflags
// RUN: FileCheck %s < %t.cpp
// RUN: %plugin -Werror %t.cpp

#include <chr/chr.hpp>

namespace door {
constexpr chr::constraint<"gate", bool> is_open;
constexpr chr::constraint<"coin"> coin;
constexpr chr::constraint<"push"> push;
constexpr chr::constraint<"passed"> passed;
} // namespace door

using door::push;

constexpr chr::program turnstile{
    chr::in_order,
    chr::never(door::is_open(chr::_), door::is_open(chr::_)),
    chr::rule("unlock").remove(door::coin(), door::is_open(false)).then(door::is_open(true)),
    chr::rule("enter")
        .remove(push(), door::is_open(true))
        .then(door::is_open(false), door::passed()),
    chr::rule("bump").keep(door::is_open(false)).remove(push()),
};
// CHECK: chr::rule("bump")
// CHECK-NEXT: {{^    }}chr::facts({{.*}}door::is_open{{.*}}),
// CHECK-NEXT: {{^    }}chr::commands({{(door::coin, )?}}push),
// CHECK-NEXT: };
