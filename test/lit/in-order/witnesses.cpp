// Witnesses in C++: modules that meet, pointers in effects, remedies as fix-its, and examples.
// RUN: %plugin -fdiagnostics-parseable-fixits %s 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <chr/chr.hpp>

struct Printer;
void print(Printer *Where, int Page);

inline constexpr chr::constraint<"printer", Printer *> printer;
inline constexpr chr::constraint<"page", int> page;
inline constexpr chr::effect<"print", print> printed;
CHR_VARS(P, N, R, T);

// CHECK: :[[@LINE+7]]:{{.*}} warning: the result of 'printer(&printer1), printer(&printer2), page(1)' depends on the order of its facts, at rule 'send' of CHR program 'spooler' [chr-order]
// CHECK: note: in that order it gives: {{.*}}; effects: print(&printer2, 1)
// CHECK: note: it gives: {{.*}}; effects: print(&printer1, 1)
// CHECK: note: if no real query holds two such atoms, say so{{.*}}: chr::never(printer(chr::_), printer(chr::_))
// CHECK: fix-it:{{.*}}chr::never(printer(chr::_), printer(chr::_))
inline constexpr chr::program spooler{
    chr::in_order,
    chr::rule("send").keep(printer(P)).remove(page(N)).then(printed(P, N)),
    chr::rule("discard").remove(page(N)),
};

inline constexpr chr::constraint<"ticket", int> ticket;
inline constexpr chr::constraint<"urgent", int> urgent;
inline constexpr chr::constraint<"spam", int> spam;
inline constexpr chr::constraint<"paged", int> paged;

inline constexpr chr::program alerts{
    chr::rule("alert").keep(urgent(T)).remove(ticket(T)).then(paged(T)),
};
// CHECK: :[[@LINE+2]]:{{.*}} warning: {{.*}} at rules 'alert' and 'bin' of CHR program 'desk', where modules 'alerts' and 'filter' meet [chr-order]
inline constexpr chr::program filter{
    chr::rule("bin").keep(spam(T)).remove(ticket(T)),
};
inline constexpr chr::program desk{chr::in_order, alerts, filter};

inline constexpr chr::constraint<"twice", int, chr::logical<int>> twice;

// An example runs without `in_order` too.
inline constexpr chr::program doubling{
    chr::rule("double").remove(twice(N, R)).then(R == 2 * N),
    chr::example(twice(2, R)).gives(R == 4),
    chr::example(twice(2, 5)).gives(chr::fail),
    // CHECK: :[[@LINE+4]]:{{.*}} warning: the example 'twice(3, R)' of CHR program 'doubling' does not give the result that it states [chr-example]
    // CHECK: note: it gives: R == 6
    // CHECK: note: expected, but missing: R == 9
    // CHECK: note: its steps: rule 'double' on twice(3, R)
    chr::example(twice(3, R)).gives(R == 9),
    // CHECK: :[[@LINE+1]]:{{.*}} warning: the example 'twice(3, 7)' of CHR program 'doubling' fails
    chr::example(twice(3, 7)).gives(),
};
