// Where Prolog's own goals would differ from the DSL's, the converted rules behave as the DSL's do.
// REQUIRES: swipl
// RUN: %chrconf --emit=prolog -o %t.pl %s -- %cxxflags
// RUN: swipl --on-warning=status --on-error=status -g run -t halt %t.pl %S/Inputs/queries.pl | FileCheck %s
#include <chr/chr.hpp>

#include <string>

constexpr bool is_leap(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }
constexpr int clamp(int x) { return x < 0 ? 0 : x; }

constexpr chr::constraint<"out", chr::term> out;
constexpr chr::constraint<"sum", chr::term, chr::term, chr::term> sum;
constexpr chr::constraint<"positive", chr::term> positive;
constexpr chr::constraint<"tie", chr::term, chr::term> tie;
constexpr chr::constraint<"apart", chr::term, chr::term> apart;
constexpr chr::constraint<"unbox", chr::term> unbox;
constexpr chr::constraint<"ratio", int, int> ratio;
constexpr chr::constraint<"either", int, int> either;
constexpr chr::constraint<"before", unsigned> before;
constexpr chr::constraint<"year", int> year;
constexpr chr::constraint<"length", std::string, bool> length;
constexpr chr::functor<"box", 2> box;
constexpr chr::function<"is_leap", is_leap> leap;
constexpr chr::function<"clamp", clamp> clamped;
CHR_VARS(X, Y, Z);

constexpr chr::program semantics{
    chr::rule("sum").remove(sum(X, Y, Z)).then(Z == X + Y),
    chr::rule("positive").remove(positive(X)).when(X > 0),
    chr::rule("tie").remove(tie(X, Y)).then(X == box(Y, Y)),
    chr::rule("apart").remove(apart(X, Y)).when(X != Y),
    chr::rule("unbox").remove(unbox(X)).when(X == box(Y, Y)).then(out(Y)),
    chr::rule("ratio").remove(ratio(X, Y)).then(out(X / Y), out(X % Y)),
    chr::rule("either").remove(either(X, Y)).when(X / Y > 0 || X > 0),
    chr::rule("before").remove(before(X)).then(out(X - 1)),
    chr::rule("year").remove(year(X)).when(leap(X)).then(out(clamped(X - 2000))),
    chr::rule("length").remove(length(X, Y)).when(Y &&X < "m"),
};

// CHECK:      sum waits: [out(3)]
// CHECK-NEXT: guard waits: [positive(A)]
// CHECK-NEXT: guard wakes: []
// CHECK-NEXT: no integer: [positive(a)]
// CHECK-NEXT: occurs check: failed
// CHECK-NEXT: may be equal: [apart(A,1)]
// CHECK-NEXT: never equal: []
// CHECK-NEXT: no binding: [unbox(A),unbox(box(B,1))]
// CHECK-NEXT: match: [out(1)]
// CHECK-NEXT: truncates: [out(-3),out(-1)]
// CHECK-NEXT: body divides by zero: failed
// CHECK-NEXT: guard divides by zero: [either(1,0)]
// CHECK-NEXT: wraps: [out(4294967295)]
// CHECK-NEXT: functions: [out(0),out(24),year(1900)]
// CHECK-NEXT: renamed: [length_("a",false),length_("z",true)]
