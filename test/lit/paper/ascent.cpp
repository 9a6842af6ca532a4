// Bounded ascent needs a value that is bound, and that really rises.
// RUN: %plugin -fplugin-arg-chrconf-remarks %s 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='is not confluent'

#include <chr/chr.hpp>

CHR_VARS(N);

// CHECK: remark: CHR program 'counting' is confluent (by bounded ascent) under 1 assumption
// CHECK: note: assuming that {{.*}}overflow
// CHECK: note: the level of a step of rule 'tick' {{.*}} count(A1) has the height A1
constexpr chr::constraint<"count", int> count;
constexpr chr::program counting{chr::rule("once").keep(count(N)).remove(count(N)),
                                chr::rule("tick").remove(count(N)).then(count(N + 1))};

// CHECK: warning: CHR program 'wrapping' could not be proved confluent
constexpr chr::constraint<"dial", unsigned> dial;
constexpr chr::program wrapping{chr::rule("once").keep(dial(N)).remove(dial(N)),
                                chr::rule("tick").remove(dial(N)).then(dial(N + 1))};

// CHECK: warning: CHR program 'waiting' could not be proved confluent
constexpr chr::constraint<"guess", chr::logical<int>> guess;
constexpr chr::program waiting{chr::rule("once").keep(guess(N)).remove(guess(N)),
                               chr::rule("tick").remove(guess(N)).then(guess(N + 1))};
