// The checker, the verifier and the engine give types one meaning. The same lines are expected of
// the checker's verdicts and of runs in shuffled order.
// RUN: %status 1 %chrconf --remarks --checks=chr-confluence,chr-unproven --proof=%t.proof %s \
// RUN:   -- %cxxflags 2>&1 | FileCheck %s
// RUN: %chrconf verify %t.proof
// RUN: %clangxx %cxxflags %s -o %t && %t | FileCheck %s

#include <chr/chr.hpp>

#include <cstdint>
#include <iostream>
#include <limits>
#include <set>
#include <sstream>

CHR_VARS(X, Y, Z);
using chr::logical;
using chr::rule;
using chr::term;
constexpr chr::functor<"none", 0> none;
constexpr chr::functor<"some", 1> some;
constexpr chr::constraint<"go"> go;
template <class A, class B>
constexpr chr::constraint<"pair", A, B> pair{};

constexpr std::int64_t large = 5000000000;
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Prints the verdict that runs of a query suggest.
template <const auto &Program>
bool compare_orders(const char *name, const auto &tell) {
  std::set<std::string> results;
  for (unsigned seed = 0; seed != 12; ++seed) {
    chr::solver<Program> solver{chr::shuffled(seed)};
    tell(solver);
    std::ostringstream text;
    text << solver;
    results.insert(text.str());
  }
  std::cout << "CHR program '" << name << (results.size() == 1 ? "' is" : "' is not")
            << " confluent\n";
  return true;
}

#define QUERY(name, program, ...)                                                                  \
  constexpr auto name = program;                                                                   \
  const bool name##_ran = compare_orders<name>(#name, [](auto &s) { s.tell(__VA_ARGS__); })
#define CASE(name, ...) QUERY(name, (__VA_ARGS__), go())

/// Confluent just if the goals succeed on new variables of these types.
template <class A, class B>
constexpr auto succeeds(const auto &...goals) {
  return chr::program{rule("start").remove(go()).then(pair<A, B>(X, Y)), rule("skip").remove(go()),
                      rule("run").remove(pair<A, B>(X, Y)).then(goals...)};
}

// CHECK: CHR program 'integer' is confluent
CASE(integer, succeeds<logical<int>, term>(X == Y, Y == -2147483648LL));
// CHECK: CHR program 'functor' is not confluent
CASE(functor, succeeds<logical<int>, term>(X == Y, Y == none()));
// CHECK: CHR program 'functor_first' is not confluent
CASE(functor_first, succeeds<logical<int>, term>(Y == none(), X == Y));
// CHECK: CHR program 'too_large' is not confluent
CASE(too_large, succeeds<logical<int>, term>(X == 2147483648LL));
// CHECK: CHR program 'too_large_term' is not confluent
CASE(too_large_term, succeeds<logical<int>, term>(Y == X, Y == large));
// CHECK: CHR program 'inside' is confluent
CASE(inside, succeeds<logical<short>, term>(Y == some(X), Y == some(32767)));
// CHECK: CHR program 'too_large_inside' is not confluent
CASE(too_large_inside, succeeds<logical<short>, term>(Y == some(X), Y == some(32768)));
// CHECK: CHR program 'narrower' is not confluent
CASE(narrower, succeeds<logical<int>, logical<std::int64_t>>(X == Y, Y == large));
// CHECK: CHR program 'in_both' is confluent
CASE(in_both, succeeds<logical<std::int8_t>, logical<std::uint8_t>>(X == Y, Y == 127));
// CHECK: CHR program 'above_one' is not confluent
CASE(above_one, succeeds<logical<std::int8_t>, logical<std::uint8_t>>(X == Y, Y == 128));
// CHECK: CHR program 'below_one' is not confluent
CASE(below_one, succeeds<logical<std::int8_t>, logical<std::uint8_t>>(X == Y, X == -1));
// CHECK: CHR program 'computed' is confluent
CASE(computed, succeeds<logical<std::int8_t>, logical<int>>(X == Y + 1, Y == 126));
// CHECK: CHR program 'computed_too_large' is not confluent
CASE(computed_too_large, succeeds<logical<std::int8_t>, logical<int>>(X == Y + 1, Y == 127));
// CHECK: CHR program 'nans_unify' is confluent
CASE(nans_unify, succeeds<logical<double>, logical<double>>(X == not_a_number, Y == -X, X == Y));
// CHECK: CHR program 'nans_differ' is confluent
CASE(nans_differ, succeeds<logical<double>, logical<double>>(X == Y, X != Y, X == not_a_number));
// CHECK: CHR program 'zeros_differ' is not confluent
CASE(zeros_differ, succeeds<logical<double>, logical<double>>(X != Y, X == 0.0, Y == -0.0));

/// Confluent just if the guard holds of these arguments.
template <class A, class B>
constexpr auto holds(const auto &a, const auto &b, const auto &guard) {
  return chr::program{rule("start").remove(go()).then(pair<A, B>(a, b)), rule("skip").remove(go()),
                      rule("run").remove(pair<A, B>(X, Y)).when(guard)};
}

// CHECK: CHR program 'never_a_functor' is confluent
CASE(never_a_functor, holds<logical<int>, term>(X, some(Y), X != Y));
// CHECK: CHR program 'never_so_large' is confluent
CASE(never_so_large, holds<logical<int>, std::int64_t>(X, large, X != Y));
// CHECK: CHR program 'may_be_equal' is not confluent
CASE(may_be_equal, holds<logical<int>, std::int64_t>(X, 5, X != Y));
// CHECK: CHR program 'equal_nans' is not confluent
CASE(equal_nans, holds<logical<double>, logical<double>>(not_a_number, not_a_number, X == Y));
// CHECK: CHR program 'unequal_nans' is confluent
CASE(unequal_nans, holds<logical<float>, float>(not_a_number, not_a_number, X != Y && X != X));
// CHECK: CHR program 'equal_zeros' is confluent
CASE(equal_zeros, holds<logical<double>, double>(0.0, -0.0, X == Y));
// CHECK: CHR program 'may_become_nan' is not confluent
CASE(may_become_nan, holds<logical<double>, logical<double>>(X, X, X == Y));
// CHECK: CHR program 'one_integer' is confluent
CASE(one_integer, holds<logical<int>, logical<int>>(X, X, X == Y));

/// Confluent just if one variable of a head matches both arguments.
template <class A, class B>
constexpr auto matches(const auto &a, const auto &b) {
  return chr::program{rule("start").remove(go()).then(pair<A, B>(a, b)), rule("skip").remove(go()),
                      rule("run").remove(pair<A, B>(X, X))};
}

// CHECK: CHR program 'matching_nans' is confluent
CASE(matching_nans, matches<logical<double>, double>(not_a_number, not_a_number));
// CHECK: CHR program 'matching_zeros' is confluent
CASE(matching_zeros, matches<logical<double>, logical<double>>(0.0, -0.0));
// CHECK: CHR program 'matching_low_bits' is not confluent
CASE(matching_low_bits, matches<logical<std::int8_t>, logical<int>>(1, 257));

/// Confluent just if the goal and the other goal do the same to every query.
template <class A, class B>
constexpr auto alike(const auto &other, const auto &...goals) {
  return chr::program{rule("one").remove(pair<A, B>(X, Y)).then(goals...),
                      rule("other").remove(pair<A, B>(X, Y)).then(other)};
}

// CHECK: CHR program 'typed_query' is confluent
QUERY(typed_query, (alike<logical<int>, term>(chr::fail, Y == X, Y == none())),
      pair<logical<int>, term>(s.template fresh<int>(), s.fresh()));
// CHECK: CHR program 'untyped_query' is confluent
QUERY(untyped_query, (alike<logical<int>, term>(chr::fail, Y == some(X), Y == some(large))),
      pair<logical<int>, term>(s.fresh(), s.fresh()));

/// Confluent just if a new variable of type `A` can take the value of every query.
template <class A, class B>
constexpr auto takes(const auto &value) {
  constexpr chr::constraint<"given", B> given;
  constexpr chr::constraint<"slot", A> slot;
  return chr::program{rule("pass").remove(given(Y)).then(slot(Z), Z == value),
                      rule("skip").remove(given(Y)), rule("drop").remove(slot(X))};
}
template <class B>
constexpr chr::constraint<"given", B> given{};

// CHECK: CHR program 'widened' is confluent
QUERY(widened, (takes<logical<std::int64_t>, unsigned>(Y)), given<unsigned>(4000000000U));
// CHECK: CHR program 'narrowed' is not confluent
QUERY(narrowed, (takes<logical<int>, std::int64_t>(Y)), given<std::int64_t>(large));
// CHECK: CHR program 'made_signed' is not confluent
QUERY(made_signed, (takes<logical<int>, unsigned>(Y)), given<unsigned>(4000000000U));
// CHECK: CHR program 'small_result' is confluent
QUERY(small_result, (takes<logical<std::int8_t>, int>(Y % 128)), given<int>(-255));
// CHECK: CHR program 'large_result' is not confluent
QUERY(large_result, (takes<logical<std::int8_t>, int>(Y % 129)), given<int>(128));
// CHECK: CHR program 'any_term' is not confluent
QUERY(any_term, (takes<logical<int>, term>(Y)), given<term>(large));

int main() {}
