// A proof is silent by default. A remark lists all that it takes on trust.
// RUN: %plugin %s 2>&1 | count 0
// RUN: %plugin -fplugin-arg-chrconf-remarks -Werror %s 2>&1 | FileCheck %s --implicit-check-not='note: peak'
// RUN: %plugin -fplugin-arg-chrconf-explain %s 2>&1 | FileCheck %s --check-prefixes=CHECK,EXPLAIN
#include <chr/chr.hpp>

inline constexpr chr::constraint<"leq", chr::term, chr::term> leq;
inline constexpr chr::constraint<"total", int> total;
inline constexpr chr::constraint<"next"> next;
CHR_VARS(X, Y, Z);

// CHECK: :[[@LINE+5]]:{{.*}} remark: CHR program 'order' is confluent (rule-decreasing), but its final store {{.*}} rule order{{.*}} [chr-confluence]
// CHECK: note: allowed to run for ever (coinductive){{.*}}'chain'
// EXPLAIN: note: peak {{[0-9]+ of [0-9]+}}, joined: rules 'same' and 'swap' overlap in: leq(X, X), leq(X, X)
// EXPLAIN: note: one way, 'same' gives: leq(X, X)
// EXPLAIN: note: the other way, 'swap' gives: an empty store
inline constexpr chr::program order{
    chr::rule("once").keep(leq(X, Y)).remove(leq(X, Y)),
    chr::rule("same").remove(leq(X, X)),
    chr::rule("swap").remove(leq(X, Y), leq(Y, X)).then(X == Y),
    chr::rule("chain").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z)),
};

int mix(int n);
void show(int n);
inline constexpr chr::function<"mix", mix> mixed;
inline constexpr chr::effect<"show", show> shown;

// CHECK: remark: CHR program 'counter' is confluent ({{.*}}) under its invariant and 3 assumptions
// CHECK-DAG: note: assuming that no signed overflow happens
// CHECK-DAG: note: assuming that function 'mix' is pure
// CHECK-DAG: note: assuming that the effect 'show' is outside the state
// CHECK-DAG: :[[@LINE+4]]:{{.*}} note: assuming that every query satisfies the invariant chr::never(total(X), total(Y))
// EXPLAIN: note: peak {{.*}}, excluded by an invariant: two applications of rule 'step' overlap in:
inline constexpr chr::program counter{
    chr::rule("step").remove(next(), total(X)).then(shown(X), total(mixed(X) + 1)),
    chr::never(total(X), total(Y)),
};
