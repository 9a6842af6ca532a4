// Floats are IEEE 754, and never the reals.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(A, B, X);
constexpr chr::constraint<"yes"> yes;
constexpr chr::constraint<"no"> no;

template <class T>
constexpr auto summing() {
  constexpr chr::constraint<"total", T> total;
  return chr::program{chr::rule("add").remove(total(A), total(B)).then(total(A + B))};
}
// CHECK: remark: CHR program 'int_sum' is confluent
constexpr auto int_sum = summing<int>();
// CHECK: warning: CHR program 'double_sum' is not confluent
// CHECK: total({{[^)]*}}), total({{[^)]*}}), total({{[^)]*}})
constexpr auto double_sum = summing<double>();
// CHECK: warning: CHR program 'float_sum' is not confluent
constexpr auto float_sum = summing<float>();

/// Confluent just if no value of type `T` meets the guard.
template <class T>
constexpr auto never_holds(const auto &guard) {
  constexpr chr::constraint<"value", T> value;
  return chr::program{chr::rule("if").remove(value(X)).when(guard).then(yes()),
                      chr::rule("always").remove(value(X)).then(no())};
}
// CHECK: remark: CHR program 'ordered' is confluent
constexpr auto ordered = never_holds<double>(X < 1.5 && X >= 1.5);
// CHECK: warning: CHR program 'not_a_number' is not confluent
constexpr auto not_a_number = never_holds<double>(!(X < 1.5) && !(X >= 1.5));
// CHECK: warning: CHR program 'fractions' is not confluent
constexpr auto fractions = never_holds<double>(X > 0 && X < 1);
// CHECK: warning: CHR program 'absorbed' is not confluent
constexpr auto absorbed = never_holds<double>(X + 1 == X);

// CHECK: remark: CHR program 'bounded_size' is confluent
constexpr auto bounded_size = never_holds<double>(chr::abs(X) < 1.0 && -X > 2.0);
// CHECK: warning: CHR program 'negative_size' is not confluent
constexpr auto negative_size = never_holds<double>(chr::abs(X) > 1.0 && X < 0.0);
// CHECK: remark: CHR program 'converted_exactly' is confluent
constexpr auto converted_exactly = never_holds<int>(X > 0.5 && X < 1);
// CHECK: warning: CHR program 'rounded' is not confluent
constexpr auto rounded = never_holds<int>(X == 16777216.0F && X != 16777216 && X > 16777215);

// `long double` is not modelled, but it does have a NaN.
// CHECK: warning: CHR program 'extended' could not be proved confluent
constexpr auto extended = never_holds<long double>(X != X); // NOLINT(misc-redundant-expression)
