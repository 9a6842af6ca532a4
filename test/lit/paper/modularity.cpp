// The modularity theorem, and modules that are confluent only apart.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(X);

constexpr chr::constraint<"count", chr::term> count;
constexpr chr::constraint<"reset"> reset;
constexpr chr::constraint<"noise"> noise;
constexpr chr::functor<"next", 1> next;

// CHECK: remark: CHR program 'growing' {{.*}}confluent
constexpr chr::program growing{
    chr::rule("once").keep(count(X)).remove(count(X)),
    chr::rule("grow").remove(count(X)).then(count(next(X))),
    chr::order("grow", "once"), // No proof follows this hint.
    chr::assume_confluent,
};

// CHECK: remark: CHR program 'listening' is confluent
constexpr chr::program listening{chr::rule("hear").keep(count(X)).remove(reset())};

// CHECK: remark: CHR program 'together' is confluent ({{.*}}modular
// CHECK: assume_confluent
constexpr chr::program together{growing, listening};

constexpr chr::program quiet{chr::rule("hush").remove(noise())};

// CHECK: remark: CHR program 'nested' is confluent ({{.*}}modular
constexpr chr::program nested{together, quiet};

// CHECK: remark: CHR program 'included_twice' is confluent ({{.*}}modular
constexpr chr::program included_twice{growing, nested, together};

constexpr chr::constraint<"signal", chr::term> light;
// CHECK: remark: CHR program 'stopping' is confluent
constexpr chr::program stopping{chr::rule("set").remove(light(X)).then(X == 0)};
// CHECK: remark: CHR program 'going' is confluent
constexpr chr::program going{chr::rule("set").remove(light(X)).then(X == 1)};

// CHECK: warning: CHR program 'crossing' is not confluent: {{.*}}stopping{{.*}}going{{.*}} [chr-modularity]
constexpr chr::program crossing{stopping, going};
