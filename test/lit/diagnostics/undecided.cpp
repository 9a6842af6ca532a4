// Beside a conflict, a note names the pairs of rules that were not decided.
// RUN: %hosts %s | FileCheck %s --implicit-check-not='not decided' --implicit-check-not=chr-unproven
// RUN: %hosts %s --explain | FileCheck %s --check-prefix=EXPLAIN
#include <chr/chr.hpp>

inline constexpr chr::constraint<"toss"> toss;
inline constexpr chr::constraint<"heads"> heads;
inline constexpr chr::constraint<"n", int> n;
inline constexpr chr::constraint<"m", int> m;
bool is_lucky(int value);
inline constexpr chr::function<"lucky", is_lucky> lucky;
CHR_VARS(X);

#define COIN chr::rule("up").remove(toss()).then(heads()), chr::rule("down").remove(toss())
#define LUCK chr::rule("luck").remove(n(X)).when(lucky(X)).then(m(0))
#define ABOVE(name, limit) chr::rule(name).remove(n(X)).when(X > (limit))

// CHECK: 'decided' is not confluent
inline constexpr chr::program decided{COIN, LUCK};

// CHECK: 'one' is not confluent
// CHECK: note: not decided, so there may be more conflicts: rules 'luck' and 'a' overlap, {{.*}} function 'lucky'
inline constexpr chr::program one{COIN, LUCK, ABOVE("a", 0)};

// CHECK: 'allowed' is not confluent
inline constexpr chr::program allowed{COIN, LUCK, ABOVE("a", 0), chr::allow_conflict("luck", "a")};

// CHECK: 'many' is not confluent
// CHECK: note: not decided, so there may be more conflicts: 3 cases, which also involve rules 'luck', 'a', 'b' and 'c'; the option 'explain' gives the reasons
// EXPLAIN: note: not decided, {{.*}} rules 'luck' and 'c' overlap, {{.*}} function 'lucky'
inline constexpr chr::program many{COIN, LUCK, ABOVE("a", 9), ABOVE("b", 5), ABOVE("c", 0)};
