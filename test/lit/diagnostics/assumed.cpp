// A warning that rests on an assumption names it, and one that does not names none.
// RUN: %hosts %s --checks=chr-loop,chr-dead-rule | FileCheck %s --implicit-check-not=assuming
#include <chr/chr.hpp>

inline constexpr chr::constraint<"n", int> n;
inline constexpr chr::constraint<"u", unsigned> u;
bool is_lucky(int value);
inline constexpr chr::function<"lucky", is_lucky> lucky;
CHR_VARS(X);

// CHECK: 'doubling' fires for ever
// CHECK: note: assuming that no signed overflow happens
inline constexpr chr::program doubling{chr::rule("r").remove(n(X)).when(X > 0).then(n(X * 2))};

// CHECK: 'counting' fires for ever
inline constexpr chr::program counting{chr::rule("r").remove(n(X)).then(n(X + 1))};

// CHECK: 'wrapping' can never fire
// CHECK: note: assuming that no signed overflow happens
inline constexpr chr::program wrapping{chr::rule("r").remove(n(X)).when(X > 0, X + 1 < 0)};

// CHECK: 'shadowed' can never fire
// CHECK: note: assuming that no signed overflow happens
inline constexpr chr::program shadowed{chr::rule("first").remove(n(X)).when(X + 1 > 0),
                                       chr::rule("second").remove(n(X)).when(X > 0)};

// CHECK: 'fickle' can never fire
// CHECK: note: assuming that function 'lucky' is pure
inline constexpr chr::program fickle{chr::rule("r").remove(n(X)).when(lucky(X), !lucky(X))};

// CHECK: 'plain' can never fire
inline constexpr chr::program plain{chr::rule("r").remove(n(X)).when(X > 0, X < 0)};

// An unsigned sum wraps, so this rule is alive.
// CHECK-NOT: warning:
inline constexpr chr::program alive{chr::rule("r").remove(u(X)).when(X > 0U, X + 1U == 0U)};
