// The checker's values have one zero, so it runs no function on it: that could tell the two apart.
// RUN: %status 1 %chrconf --remarks --checks=chr-confluence,chr-unproven %s -- %cxxflags 2>&1 \
// RUN:   | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(X);
using chr::rule;
constexpr chr::function<"negative", [](double x) { return __builtin_copysign(1.0, x) < 0; }>
    negative;
constexpr chr::constraint<"go"> go;
constexpr chr::constraint<"real", double> real;

/// Confluent just if the sign of \p value is a minus.
constexpr auto has_minus(double value) {
  return chr::program{rule("start").remove(go()).then(real(value)), rule("skip").remove(go()),
                      rule("sign").remove(real(X)).when(negative(X))};
}
// CHECK: CHR program 'minus_one' is confluent
constexpr auto minus_one = has_minus(-1.0);
// CHECK: CHR program 'one' is not confluent
constexpr auto one = has_minus(1.0);
// CHECK: CHR program 'minus_zero' could not be proved confluent
constexpr auto minus_zero = has_minus(-0.0);
