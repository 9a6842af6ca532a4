// Programs that need more than the paper: integer measures and case splits.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(A, B, C, D, L, M, N);

constexpr chr::constraint<"num", int> num;
constexpr chr::constraint<"pending", int> pending;
constexpr chr::constraint<"finished"> finished;

// CHECK: remark: CHR program 'countdown' is confluent
constexpr chr::program countdown{
    chr::rule("once").keep(num(N)).remove(num(N)),
    chr::rule("lower").remove(num(N)).when(N > 0).then(num(N - 1)),
};

// CHECK: remark: CHR program 'every_sign' is confluent
constexpr chr::program every_sign{
    chr::rule("defer").remove(num(N)).then(pending(N)),
    chr::rule("finish").remove(num(N)).then(finished()),
    chr::rule("from zero").remove(pending(N)).when(N >= 0).then(finished()),
    chr::rule("under zero").remove(pending(N)).when(N < 0).then(finished()),
};

// CHECK: warning: CHR program 'misses_zero' is not confluent
// CHECK: num(0)
constexpr chr::program misses_zero{
    chr::rule("defer").remove(num(N)).then(pending(N)),
    chr::rule("finish").remove(num(N)).then(finished()),
    chr::rule("over zero").remove(pending(N)).when(N > 0).then(finished()),
    chr::rule("under zero").remove(pending(N)).when(N < 0).then(finished()),
};

// A number and its negative divide each other.
// CHECK: warning: CHR program 'signed_sieve' is not confluent
constexpr chr::program signed_sieve{
    chr::rule("strike").keep(num(D)).remove(num(N)).when(D != 0 && chr::mod(N, D) == 0),
};

constexpr chr::constraint<"road", chr::term, chr::term, int> road;
constexpr chr::constraint<"route", chr::term, chr::term, int> route;
// CHECK: CHR program 'distances' {{is confluent|could not be proved}}
constexpr chr::program distances{
    chr::rule("best").keep(route(A, B, L)).remove(route(A, B, M)).when(L <= M),
    chr::rule("direct").keep(road(A, B, L)).then(route(A, B, L)),
    chr::rule("longer").keep(road(A, B, L), route(B, C, M)).when(L >= 0).then(route(A, C, L + M)),
};
