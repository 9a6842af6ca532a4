// Programs whose verdicts turn on what counts as one state, and on what a step may do.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(U, V, W, X, Y, Z);
using chr::term;

constexpr chr::constraint<"start"> start;
constexpr chr::constraint<"east"> east;
constexpr chr::constraint<"west"> west;
constexpr chr::constraint<"north"> north;
constexpr chr::constraint<"item", term> item;
constexpr chr::constraint<"held", term> held;
constexpr chr::constraint<"pair", term, term> pair;
constexpr chr::functor<"box", 1> box;
constexpr chr::functor<"bag", 1> bag;
constexpr chr::functor<"key", 0> key;

// CHECK: remark: CHR program 'failure_is_one_state' is confluent
constexpr chr::program failure_is_one_state{
    chr::rule("go").remove(start()).then(east()),
    chr::rule("fail now").remove(start()).then(chr::fail),
    chr::rule("fail later").remove(east()).then(chr::fail),
};

// CHECK: remark: CHR program 'round_trips' is confluent
constexpr chr::program round_trips{
    chr::rule("go east").remove(start()).then(east()),
    chr::rule("go west").remove(start()).then(west()),
    chr::rule("leave east").remove(east()).then(start()),
    chr::rule("leave west").remove(west()).then(start()),
};

// Every peak joins, yet there are two ways out.
// CHECK: warning: CHR program 'two_exits' is not confluent
constexpr chr::program two_exits{
    chr::rule("out").remove(start()).then(north()),
    chr::rule("back").remove(north()).then(start()),
    chr::rule("exit east").remove(start()).then(east()),
    chr::rule("exit west").remove(north()).then(west()),
};

// CHECK: warning: CHR program 'functors_differ' is not confluent
constexpr chr::program functors_differ{
    chr::rule("boxed").remove(item(X)).then(X == box(key())),
    chr::rule("bagged").remove(item(X)).then(X == bag(key())),
};

// CHECK: warning: CHR program 'query_variables_are_fixed' is not confluent
constexpr chr::program query_variables_are_fixed{
    chr::rule("same").remove(item(X)).then(held(X)),
    chr::rule("fresh").remove(item(X)).then(held(Y)),
};

// CHECK: remark: CHR program 'locals_are_renamed' is confluent
constexpr chr::program locals_are_renamed{
    chr::rule("forwards").remove(start()).then(pair(U, V), pair(V, W)),
    chr::rule("backwards").remove(start()).then(pair(Y, Z), pair(X, Y)),
};

// CHECK: remark: CHR program 'kept_heads_share' is confluent
constexpr chr::program kept_heads_share{
    chr::rule("clear east").keep(start()).remove(east()),
    chr::rule("clear west").keep(start()).remove(west()),
};

// CHECK: warning: CHR program 'heads_do_not_bind' is not confluent
constexpr chr::program heads_do_not_bind{
    chr::rule("hold").remove(item(X)).then(held(X)),
    chr::rule("use").remove(item(X)).then(north()),
    chr::rule("use key").remove(held(key())).then(north()),
};

// CHECK: warning: CHR program 'copies_count' is not confluent
constexpr chr::program copies_count{
    chr::rule("single").remove(start()).then(east()),
    chr::rule("double").remove(start()).then(east(), east()),
};

// CHECK: remark: CHR program 'terms_are_finite' is confluent
constexpr chr::program terms_are_finite{
    chr::rule("inside").remove(pair(X, box(X))).then(east()),
    chr::rule("alike").remove(pair(Y, Y)).then(west()),
};

// CHECK: warning: CHR program 'removal_races' is not confluent
constexpr chr::program removal_races{
    chr::rule("announce").keep(start()).then(east()),
    chr::rule("withdraw").remove(start()),
};
