// A repair is a fix-it on a note, and what --fix-notes leaves compiles and is confluent.
// RUN: %plugin -fdiagnostics-parseable-fixits %s 2>&1 | FileCheck %s
// RUN: cp %s %t.cpp
// RUN: %tidy --fix-notes %t.cpp -- %cxxflags
// RUN: %plugin -Werror -fplugin-arg-chrconf-remarks %t.cpp 2>&1 | FileCheck %s --check-prefix=MENDED
#include <chr/chr.hpp>

inline constexpr chr::constraint<"order", int> order;
inline constexpr chr::constraint<"small", int> small;
inline constexpr chr::constraint<"large", int> large;
CHR_VARS(N);

// CHECK: warning: CHR program 'sizes' is not confluent
// CHECK-NOT: fix-it:
// CHECK: note:
// CHECK: fix-it:
// MENDED: remark: CHR program 'sizes' is confluent
inline constexpr chr::program sizes{
    chr::rule("few").remove(order(N)).when(N <= 10).then(small(N)),
    chr::rule("many").remove(order(N)).when(N >= 10).then(large(N)),
};
