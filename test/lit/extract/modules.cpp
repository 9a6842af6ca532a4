// Modules are shared by identity, and the members of a program reach the analysis.
// RUN: %chrconf --format=json %s -- %cxxflags > %t || test $? = 1
// RUN: %python -c "import json, sys; [print(p['name'], p['rules'], p['verdict']) \
// RUN:   for p in json.load(sys.stdin)['programs']]" < %t | FileCheck %s --match-full-lines
// RUN: %plugin %s 2>&1 | FileCheck %s --check-prefix=WARN --implicit-check-not='is not confluent'

#include <chr/chr.hpp>

CHR_VARS(K, V, W);
constexpr chr::constraint<"num", int> num;

constexpr auto dropping(int value) { return chr::program{chr::rule("drop").remove(num(value))}; }

// CHECK: base 1 confluent
constexpr auto base = dropping(0);
// CHECK-NEXT: left 2 confluent
constexpr chr::program left{base, chr::rule("left").remove(num(1))};
// CHECK-NEXT: right 2 confluent
constexpr chr::program right{chr::rule("right").remove(num(2)), base};
// CHECK-NEXT: diamond 3 confluent
constexpr chr::program diamond{left, right, base, chr::order("right", "drop", "left")};

// One helper makes the same module again, and another one.
// CHECK-NEXT: rebuilt 2 confluent
constexpr chr::program rebuilt{base, dropping(0), dropping(3)};

// The hint names a rule of a module that comes a second time.
// CHECK-NEXT: intended 4 not-confluent
constexpr chr::program intended{
    left,
    right,
    chr::rule("refuse").remove(num(2)).then(chr::fail),
    chr::allow_conflict("refuse", "right"),
};

// A module without a name is reported through its user.
// CHECK-NEXT: wrapper 3 not-confluent
// WARN: warning: CHR program 'wrapper' is not confluent: {{.*}}'accept'{{.*}}'refuse'
constexpr chr::program wrapper{
    base,
    chr::program{chr::rule("accept").remove(num(4)),
                 chr::rule("refuse").remove(num(4)).then(chr::fail)},
};

constexpr chr::constraint<"entry", int, int> entry;
constexpr chr::constraint<"get", int, chr::logical<int>> get;
// CHECK-NEXT: table 1 confluent
constexpr chr::program table{
    chr::rule("look up").keep(entry(K, V)).remove(get(K, W)).then(W == V),
    chr::never(entry(K, V), entry(K, W)).when(V != W),
};
// CHECK-NEXT: inherits_invariant 2 confluent
constexpr chr::program inherits_invariant{table, base};
