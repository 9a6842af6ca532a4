// Conflicts are silenced one by one, and those that are left are grouped, in all three hosts.
// RUN: %hosts %s --checks=chr-confluence -- -I%S/Inputs | FileCheck %s --implicit-check-not=warning:
// RUN: %plugin %s -I%S/Inputs -fplugin-arg-chrconf-all-conflicts 2>&1 | grep -c "warning.*chr-confluence" \
// RUN:   | FileCheck %s --check-prefix=ALL
// ALL: {{^}}11{{$}}
//
// The plugin quotes each line once.
// RUN: %plugin %s -I%S/Inputs -fplugin-arg-chrconf-checks=chr-confluence 2>&1 \
// RUN:   | grep -c 'rule(.c.)' | FileCheck %s --check-prefix=ONCE
// ONCE: {{^}}1{{$}}
//
// clang-tidy's filters apply to each pair too. This header filter hides the pair in the header,
// which must not take the others with it.
// RUN: %tidy %s --header-filter=other -- %cxxflags -I%S/Inputs | grep 'warning.*chr-confluence' | FileCheck %s --check-prefix=HEADER
// RUN: %tidy %s --line-filter='[{"name":"grouping.cpp","lines":[[29,29]]}]' -- %cxxflags -I%S/Inputs \
// RUN:   | grep 'warning.*chr-confluence' | FileCheck %s --check-prefix=LINE --implicit-check-not=warning:
#include "lights.hpp"

// clang-format off

// CHECK:  warning: CHR program 'plain' {{.*}} rules 'red' and 'amber' can give different results, as can 5 more pairs
// CHECK:  note: likewise, rule 'green' conflicts with 'red' and 'amber'
// CHECK:  note: likewise, rule 'blue' conflicts with 'red', 'amber' and 'green'
// HEADER: warning: CHR program 'plain' {{.*}} can give different results, as can 4 more pairs
// LINE:   warning: CHR program 'plain' {{.*}} rules 'red' and 'blue' can give different results, as can 2 more pairs
constexpr chr::program plain{
    red, amber,
    chr::rule("green").remove(press()).then(light(3)),
    chr::rule("blue").remove(press()).then(light(4)),
};

// A comment on the rule that would have had the warning moves it to the next.
// CHECK: warning: CHR program 'first_silenced' {{.*}} rules 'a' and 'c' can give different results, as can 4 more pairs
// CHECK: note: likewise, rule 'c' conflicts with 'b', on: press()
// CHECK: note: likewise, rule 'd' conflicts with 'a', 'b' and 'c'
constexpr chr::program first_silenced{
    chr::rule("a").remove(press()).then(light(1)),
    chr::rule("b").remove(press()).then(light(2)), // NOLINT(chr-confluence)
    chr::rule("c").remove(press()).then(light(3)),
    chr::rule("d").remove(press()).then(light(4)),
};

constexpr chr::program all_silenced{
    chr::rule("a").remove(press()).then(light(1)),
    chr::rule("b").remove(press()).then(light(2)), // NOLINT(chr-confluence)
    chr::rule("c").remove(press()).then(light(3)), // NOLINT(chr-confluence)
};
// clang-format on
