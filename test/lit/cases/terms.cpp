// Small programs over terms, each with its verdict under default options.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(A, B, C, H, K, T, X, Y, Z);
using chr::_;
using chr::term;

constexpr chr::constraint<"conj", term, term, term> conj;
// CHECK: remark: CHR program 'conjunction' is confluent
constexpr chr::program conjunction{
    chr::rule("left false").remove(conj(0, _, C)).then(C == 0),
    chr::rule("right false").remove(conj(_, 0, C)).then(C == 0),
    chr::rule("left true").remove(conj(1, B, C)).then(C == B),
    chr::rule("right true").remove(conj(A, 1, C)).then(C == A),
    chr::rule("output true").remove(conj(A, B, 1)).then(A == 1, B == 1),
    chr::rule("one input").remove(conj(A, A, C)).then(C == A),
};

constexpr chr::constraint<"put", term, term> put;
constexpr chr::constraint<"slot", term, term> slot;
// CHECK: warning: CHR program 'memory' is not confluent: {{.*}}'overwrite'
constexpr chr::program memory{
    chr::rule("overwrite").remove(put(K, X), slot(K, _)).then(slot(K, X)),
};

constexpr chr::constraint<"flip", term> flip;
constexpr chr::functor<"up", 0> up;
constexpr chr::functor<"down", 0> down;
// CHECK: warning: CHR program 'coin' is not confluent: rules 'lands up' and 'lands down'
constexpr chr::program coin{
    chr::rule("lands up").remove(flip(X)).then(X == up()),
    chr::rule("lands down").remove(flip(X)).then(X == down()),
};

constexpr chr::constraint<"mix", term, term, term> mix;
constexpr chr::functor<"nil", 0> nil;
constexpr chr::functor<"cons", 2> cons;
// CHECK-NOT: 'interleaving' is not confluent
// CHECK: warning: CHR program 'interleaving' is not confluent: rules 'from first' and 'from second'
// CHECK-NOT: 'interleaving' is not confluent
constexpr chr::program interleaving{
    chr::rule("first empty").remove(mix(nil(), Y, Z)).then(Z == Y),
    chr::rule("second empty").remove(mix(X, nil(), Z)).then(Z == X),
    chr::rule("from first").remove(mix(cons(H, X), Y, Z)).then(Z == cons(H, T), mix(X, Y, T)),
    chr::rule("from second").remove(mix(X, cons(H, Y), Z)).then(Z == cons(H, T), mix(X, Y, T)),
};

constexpr chr::constraint<"digit", term> digit;
// CHECK: remark: CHR program 'exclusive_or' is confluent
constexpr chr::program exclusive_or{
    chr::rule("cancel").remove(digit(X), digit(X)).then(digit(0)),
    chr::rule("neutral").keep(digit(1)).remove(digit(0)),
};

constexpr chr::constraint<"road", term, term> road;
constexpr chr::constraint<"route", term, term> route;
// CHECK: remark: CHR program 'routes' is confluent
constexpr chr::program routes{
    chr::rule("once").keep(route(A, B)).remove(route(A, B)),
    chr::rule("direct").keep(road(A, B)).then(route(A, B)),
    chr::rule("longer").keep(road(A, B), route(B, C)).then(route(A, C)),
};
