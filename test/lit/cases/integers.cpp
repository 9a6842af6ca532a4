// Small programs over integers, each with its verdict under default options.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(A, B, C, D, M, N, R, X);

constexpr chr::constraint<"num", int> num;
constexpr chr::constraint<"red"> red;
constexpr chr::constraint<"blue"> blue;

// No rules overlap, so the proof needs no termination.
// CHECK: remark: CHR program 'hailstones' is confluent
constexpr chr::program hailstones{
    chr::rule("halve").remove(num(N)).when(N > 1 && chr::mod(N, 2) == 0).then(num(N / 2)),
    chr::rule("triple").remove(num(N)).when(N > 1 && chr::mod(N, 2) == 1).then(num(3 * N + 1)),
};

// CHECK: remark: CHR program 'adding' is confluent
constexpr chr::program adding{chr::rule("plus").remove(num(A), num(B)).then(num(A + B))};

// CHECK: warning: CHR program 'subtracting' is not confluent
constexpr chr::program subtracting{chr::rule("minus").remove(num(A), num(B)).then(num(A - B))};

// It is confluent, but its joins have no bounded length.
// CHECK: CHR program 'euclid' {{is confluent|could not be proved}}
constexpr chr::program euclid{
    chr::rule("done").remove(num(0)),
    chr::rule("reduce").keep(num(A)).remove(num(B)).when(0 < A && A <= B).then(num(B - A)),
};

constexpr chr::constraint<"range", chr::term, int, int> range;
// CHECK: remark: CHR program 'ranges' is confluent
constexpr chr::program ranges{
    chr::rule("void").remove(range(X, A, B)).when(A > B).then(chr::fail),
    chr::rule("intersect")
        .remove(range(X, A, B), range(X, C, D))
        .then(range(X, chr::max(A, C), chr::min(B, D))),
};

constexpr chr::constraint<"greater", int, int, chr::logical<int>> greater;
// CHECK: remark: CHR program 'maximum' is confluent
constexpr chr::program maximum{
    chr::rule("second").remove(greater(A, B, R)).when(A <= B).then(R == B),
    chr::rule("first").remove(greater(A, B, R)).when(B <= A).then(R == A),
};

// CHECK: warning: CHR program 'wrong_on_ties' is not confluent: rules 'second' and 'first'
constexpr chr::program wrong_on_ties{
    chr::rule("second").remove(greater(A, B, R)).when(A <= B).then(R == B),
    chr::rule("first").remove(greater(A, B, R)).when(B <= A).then(R == 0),
};

// CHECK: remark: CHR program 'least' is confluent
constexpr chr::program least{chr::rule("drop").keep(num(A)).remove(num(B)).when(A <= B)};

// CHECK: remark: CHR program 'nothing_between' is confluent
constexpr chr::program nothing_between{
    chr::rule("over zero").remove(num(N)).when(N > 0).then(red()),
    chr::rule("under one").remove(num(N)).when(N < 1).then(blue()),
};

// CHECK: warning: CHR program 'flooring' is not confluent
constexpr chr::program flooring{
    chr::rule("leaves one").remove(num(N)).when(chr::mod(N, 2) == 1).then(red()),
    chr::rule("under zero").remove(num(N)).when(N < 0).then(blue()),
};

// CHECK: remark: CHR program 'truncating' is confluent
constexpr chr::program truncating{
    chr::rule("leaves one").remove(num(N)).when(N % 2 == 1).then(red()),
    chr::rule("under zero").remove(num(N)).when(N < 0).then(blue()),
};

constexpr chr::constraint<"other", int> other;
// Every peak joins, but the number falls for ever.
// CHECK: warning: CHR program 'bottomless' is not confluent
constexpr chr::program bottomless{
    chr::rule("there").remove(num(N)).then(M == N - 1, other(M)),
    chr::rule("back").remove(other(N)).then(M == N - 1, num(M)),
    chr::rule("stop here").remove(num(N)).then(red()),
    chr::rule("stop there").remove(other(N)).then(blue()),
};
