// A disjunction passes over a term that is no integer, and a proof must not lose that case.
// RUN: %status 1 %chrconf --remarks --checks=chr-confluence,chr-unproven %s -- %cxxflags 2>&1 \
// RUN:   | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(X, Y);
using chr::rule;
constexpr chr::functor<"none", 0> none;
constexpr chr::constraint<"pair", chr::term, chr::term> pair;
constexpr chr::constraint<"done"> done;

/// Confluent just if the guard never holds when `X` is `none()`.
constexpr auto never_of_none(const auto &guard) {
  return chr::program{rule("take").remove(pair(X, Y)).when(guard).then(done()),
                      rule("drop").remove(pair(none(), Y))};
}
// CHECK: CHR program 'after_division' is not confluent
constexpr auto after_division = never_of_none(10 / X > 1 || X == none());
// CHECK: CHR program 'division_alone' is confluent
constexpr auto division_alone = never_of_none(10 / X > 1);
// CHECK: CHR program 'as_a_value' is not confluent
constexpr auto as_a_value = never_of_none((X == none() || X > 0) == true);
// CHECK: CHR program 'in_each_disjunct' is confluent
constexpr auto in_each_disjunct = never_of_none((X < -5 || X > 0) == true);

/// Confluent just if the goals always fail when `X` is `none()`.
constexpr auto fails_on_none(const auto &...goals) {
  return chr::program{rule("run").remove(pair(X, Y)).then(goals...),
                      rule("refuse").remove(pair(none(), Y)).then(chr::fail)};
}
// CHECK: CHR program 'either_operand' is not confluent
constexpr auto either_operand = fails_on_none(X > 0 || Y > 0);
// CHECK: CHR program 'one_operand' is confluent
constexpr auto one_operand = fails_on_none(X > 0 || X < -5);

// The engine leaves this disjunction waiting until `Y` is bound, though no binding can satisfy it.
// CHECK: CHR program 'undecided' could not be proved confluent: the goal '{{.*}}' in rule 'run'
constexpr auto undecided = fails_on_none(Y == 1 || Y == 2, Y != 1, Y != 2);
