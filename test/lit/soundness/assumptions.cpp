// A proof lists what its invariants and its waiting goals rest on.
// RUN: %chrconf --remarks --checks=chr-confluence %s -- %cxxflags 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='note: assuming'

#include <chr/chr.hpp>

CHR_VARS(X, Y);
using chr::rule;
constexpr chr::constraint<"done"> done;

/// The two rules conflict on `slot(6)`, which the invariant forbids.
template <class T>
constexpr auto forbidding(const auto &guard) {
  constexpr chr::constraint<"slot", T> slot;
  return chr::program{chr::never(slot(X)).when(guard), rule("take").remove(slot(6)).then(done()),
                      rule("drop").remove(slot(6))};
}
// CHECK: CHR program 'plain' is confluent
// CHECK: note: assuming that every query satisfies the invariant
constexpr auto plain = forbidding<int>(X > 0);
// CHECK: CHR program 'computing' is confluent
// CHECK: note: assuming that no signed overflow happens
// CHECK: note: assuming that every query satisfies the invariant
constexpr auto computing = forbidding<int>(X + 1 > 0);
// CHECK: CHR program 'unbound' is confluent
// CHECK: note: assuming that each {{.*}}operand is bound
// CHECK: note: assuming that every query satisfies the invariant
constexpr auto unbound = forbidding<chr::logical<int>>(X > 0);

template <class T>
constexpr auto differing() {
  constexpr chr::constraint<"differ", T, T> differ;
  return chr::program{rule("post").remove(differ(X, Y)).then(X != Y)};
}
// No guard of the engine sees a `!=` that waits.
// CHECK: CHR program 'waiting' is confluent
// CHECK: note: assuming that each {{.*}}operand is bound
constexpr auto waiting = differing<chr::term>();
// CHECK: CHR program 'decided' is confluent
constexpr auto decided = differing<chr::ground_term>();
