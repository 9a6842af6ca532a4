// A guard that waits for its operands may hold for all their values. A result in which it waits is
// then not final, so a counterexample needs values for which the guard fails.
// RUN: %chrconf --format=json --checks=-* --proof=%t %s -- %cxxflags | FileCheck %s
// RUN: not %chrconf verify %t | FileCheck %s --check-prefix=VERIFY --implicit-check-not=rejected
#include <chr/chr.hpp>

using number = chr::logical<long>;
inline constexpr chr::constraint<"go"> go;
inline constexpr chr::constraint<"ask", number, number, number> ask;
CHR_VARS(X, Y, Z);

#define ASKING(guard)                                                                              \
  chr::rule("ask").remove(go()).then(ask(X, Y, Z)), chr::rule("skip").remove(go()),                \
      chr::rule("answer").remove(ask(X, Y, Z)).when(guard)

// CHECK-LABEL: "name": "fails_at_zero"
// CHECK: "verdict": "not-confluent"
// VERIFY: fails_at_zero
inline constexpr chr::program fails_at_zero{ASKING(X > 0)};

// CHECK-LABEL: "name": "fails_at_a_model"
// CHECK: "verdict": "not-confluent"
inline constexpr chr::program fails_at_a_model{ASKING(3 * X + 5 * Y != 1009 || X < 100)};

// No cube is the sum of two others, which Z3 cannot show.
// CHECK-LABEL: "name": "always_holds"
// CHECK: "verdict": "unknown"
inline constexpr chr::program always_holds{
    ASKING(X <= 0 || Y <= 0 || X * X * X + Y * Y * Y != Z * Z * Z)};
