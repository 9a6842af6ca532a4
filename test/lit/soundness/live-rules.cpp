// Values that are `==` may still differ, so no rule is called dead because they cannot.
// RUN: %status 1 %chrconf --checks=chr-dead-rule %s -- %cxxflags 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:

#include <chr/chr.hpp>

CHR_VARS(X, Y);
using chr::rule;

struct account {
  int id;
  int balance;

  constexpr bool operator==(const account &other) const { return id == other.id; }
};

/// It differs from itself if it holds a NaN.
struct reading {
  double value;

  bool operator==(const reading &) const = default;
};

constexpr chr::function<"rich", [](const account &of) { return of.balance > 100; }> rich;
constexpr chr::function<"negative", [](double x) { return __builtin_copysign(1.0, x) < 0; }>
    negative;
constexpr chr::function<"odd", [](int n) { return n % 2 != 0; }> odd;

template <class T>
constexpr auto telling_apart(const auto &test) {
  constexpr chr::constraint<"pair", T, T> pair;
  return chr::program{rule("changed").remove(pair(X, Y)).when(X == Y && test(X) && !test(Y))};
}
constexpr auto accounts = telling_apart<account>(rich);
constexpr auto zeros = telling_apart<double>(negative);
// CHECK: warning: rule 'changed' of CHR program 'integers' can never fire
constexpr auto integers = telling_apart<int>(odd);

template <class T>
constexpr auto after_reflexive() {
  constexpr chr::constraint<"item", T> item;
  // NOLINTNEXTLINE(misc-redundant-expression)
  return chr::program{rule("itself").remove(item(X)).when(X == X), rule("rest").remove(item(X))};
}
constexpr auto readings = after_reflexive<reading>();
// CHECK: warning: rule 'rest' of CHR program 'counts' can never fire
constexpr auto counts = after_reflexive<int>();
