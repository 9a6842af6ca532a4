// Every form of suppression comment means the same in all three hosts.
// RUN: %hosts %s --checks=-chr-dead-rule -- -I%S/Inputs | FileCheck %s --implicit-check-not=warning:
//
// And in the plugin where Clang compiles the preprocessed text.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: %clangxx %cxxflags -I%S/Inputs -save-temps -S -emit-llvm %s -fplugin=%{plugin-so} \
// RUN:   -fplugin-arg-chrconf-checks=-chr-dead-rule 2>&1 | FileCheck %s --implicit-check-not=warning:
#include "atoms.hpp"

// clang-format off
constexpr chr::program bare{welcome, chr::rule("r").remove(knock())}; // NOLINT
constexpr chr::program named{welcome, chr::rule("r").remove(knock())}; // NOLINT(chr-confluence)
constexpr chr::program listed{welcome, chr::rule("r").remove(knock())}; /* NOLINT(misc-a, chr-*) why */
// NOLINTNEXTLINE(*)
constexpr chr::program next_line{welcome, chr::rule("r").remove(knock())};
// CHECK: warning: CHR program 'line_after'
constexpr chr::program line_after{welcome, chr::rule("r").remove(knock())};
// CHECK: warning: CHR program 'other_check'
constexpr chr::program other_check{welcome, chr::rule("r").remove(knock())}; // NOLINT(chr-loop)
// CHECK: warning: CHR program 'empty_list'
constexpr chr::program empty_list{welcome, chr::rule("r").remove(knock())}; // NOLINT()

// NOLINTBEGIN(chr-confluence)
// NOLINTBEGIN(chr-loop)
constexpr chr::program inner{welcome, chr::rule("r").remove(knock())};
// NOLINTEND(chr-loop)
constexpr chr::program outer{welcome, chr::rule("r").remove(knock())};
// NOLINTEND(chr-confluence)
// CHECK: warning: CHR program 'after_block'
constexpr chr::program after_block{welcome, chr::rule("r").remove(knock())};

#define QUIET_RULE chr::rule("r").remove(knock()) // NOLINT(chr-*)
#define PLAIN_RULE chr::rule("r").remove(knock())
constexpr chr::program at_definition{welcome, QUIET_RULE};
constexpr chr::program at_use{welcome, PLAIN_RULE}; // NOLINT(chr-*)
// CHECK: warning: CHR program 'at_neither'
constexpr chr::program at_neither{welcome, PLAIN_RULE};
// clang-format on
