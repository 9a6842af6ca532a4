// A library's programs are not the user's to mend, but a program that includes one is.
// RUN: %hosts %s --checks=-chr-dead-rule -- -isystem %S/Inputs/system | FileCheck %s --implicit-check-not=warning:
// RUN: %plugin %s -isystem %S/Inputs/system -Wsystem-headers 2>&1 | FileCheck %s --check-prefix=ALL
// RUN: %tidy --system-headers --header-filter=.* %s -- %cxxflags -isystem %S/Inputs/system | FileCheck %s --check-prefix=ALL
#include <library.hpp>

// ALL: warning: CHR program 'bell' is not confluent
// CHECK: library.hpp:{{.*}}: warning: CHR program 'house' is not confluent
// CHECK: system-headers.cpp:[[@LINE+1]]:{{[0-9]+}}: note:
constexpr chr::program house{library::bell, chr::rule("fade").remove(library::soft())};
