// Naive union-find has exactly the five conflicting pairs that Frühwirth published (ICLP 2005).
// RUN: %plugin -fno-caret-diagnostics -fplugin-arg-chrconf-all-conflicts %s 2>&1 | grep 'warning:' > %t
// RUN: FileCheck %s < %t
// RUN: grep -c 'is not confluent' %t | grep -x 5

#include <chr/chr.hpp>

CHR_VARS(A, B, P, RA, RB);
using chr::term;

constexpr chr::constraint<"element", term> element;
constexpr chr::constraint<"unite", term, term> unite;
constexpr chr::constraint<"seek", term, term> seek;
constexpr chr::constraint<"attach", term, term> attach;
constexpr chr::constraint<"top", term> top;
constexpr chr::constraint<"under", term, term> under;

constexpr chr::program disjoint_sets{
    chr::rule("create").remove(element(A)).then(top(A)),
    chr::rule("unite").remove(unite(A, B)).then(seek(A, RA), seek(B, RB), attach(RA, RB)),
    // CHECK-DAG: :[[@LINE+1]]:15: warning: {{.*}} not confluent: rules 'climb' and 'climb'
    chr::rule("climb").keep(under(A, P)).remove(seek(A, RA)).then(seek(P, RA)),
    // CHECK-DAG: :[[@LINE+1]]:15: warning: {{.*}} not confluent: rules 'climb' and 'arrive'
    chr::rule("arrive").keep(top(A)).remove(seek(A, RA)).then(RA == A),
    chr::rule("united").remove(attach(A, A)),
    // CHECK-DAG: :[[@LINE+3]]:15: warning: {{.*}} not confluent: rules 'arrive' and 'attach'
    // CHECK-DAG: :[[@LINE+2]]:15: warning: {{.*}} not confluent: rules 'united' and 'attach'
    // CHECK-DAG: :[[@LINE+1]]:15: warning: {{.*}} not confluent: rules 'attach' and 'attach'
    chr::rule("attach").remove(attach(A, B), top(A), top(B)).then(under(B, A), top(A)),
};
