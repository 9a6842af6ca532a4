// What has no exact translation is never proved about, and refuted only by evaluation.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include "Inputs/claims.hpp"

#include <type_traits>

bool is_listed(int number);
// CHECK: remark: CHR program 'is_a_function' is confluent
// CHECK: 'f'
constexpr auto is_a_function = never_holds(f<is_listed>(N) && !f<is_listed>(N));
// CHECK: warning: CHR program 'no_invented_values' could not be proved confluent
constexpr auto no_invented_values = never_holds(f<is_listed>(N));

constexpr int factorial(int number) { return number < 2 ? 1 : number * factorial(number - 1); }
// CHECK: warning: CHR program 'recursion' is not confluent
// CHECK: value(3)
constexpr auto recursion = never_holds(N > 0 && N < 4 && f<factorial>(N) == 6);

constexpr int triangle(int number) {
  int sum = 0;
  for (int i = 1; i <= number; ++i)
    sum += i;
  return sum;
}
// CHECK: warning: CHR program 'loop' is not confluent
constexpr auto loop = never_holds(N > 1 && f<triangle>(N) > N);
// CHECK: warning: CHR program 'true_of_loop' could not be proved confluent
constexpr auto true_of_loop = never_holds(f<triangle>(N) < 0);

constexpr bool has_dot(std::string_view text) { return text.find('.') != std::string_view::npos; }
// CHECK: warning: CHR program 'on_text' is not confluent
constexpr auto on_text = never_holds<std::string_view>(N == "a.b" && f<has_dot>(N));

// The contents of a term are in the solver.
constexpr auto accepts = [](const chr::ground_term & /*tree*/) { return true; };
// CHECK: warning: CHR program 'on_terms' could not be proved confluent
constexpr auto on_terms = never_holds<chr::ground_term>(f<accepts>(N));

// Each of these would be proved by a translation that overlooked something.
constexpr int aliased(int number) {
  const int &view = number;
  number = 0;
  return view;
}
// CHECK: warning: CHR program 'alias' {{is not|could not be proved}} confluent
constexpr auto alias = never_holds(f<aliased>(N) != N);

constexpr void bump(int &number) { ++number; }
constexpr int bumped(int number) {
  bump(number);
  return number;
}
// CHECK: warning: CHR program 'by_reference' is not confluent
constexpr auto by_reference = never_holds(f<bumped>(N) != N);

constexpr int nested(int number) { return (number = 3) > 0 ? number : 0; }
// CHECK: warning: CHR program 'inner_assignment' is not confluent
constexpr auto inner_assignment = never_holds(N > 0 && f<nested>(N) != N);

struct doubler {
  int *target;
  constexpr ~doubler() { *target *= 2; }
};
constexpr int doubled(int number) {
  { const doubler guard{&number}; }
  return number;
}
// CHECK: warning: CHR program 'destructor' is not confluent
constexpr auto destructor = never_holds(N > 0 && f<doubled>(N) != N);

int threshold = 0;
constexpr auto exceeds = [](int number) { return number > threshold; };
// CHECK: warning: CHR program 'variable' could not be proved confluent
constexpr auto variable = never_holds(f<exceeds>(N) && N <= 0);

constexpr bool at_run_time(int /*number*/) { return !std::is_constant_evaluated(); }
// CHECK: warning: CHR program 'run_time' is not confluent
constexpr auto run_time = never_holds(f<at_run_time>(N));

constexpr auto inverse = [](double number) { return 1 / number; };
// CHECK: warning: CHR program 'infinity' {{is not|could not be proved}} confluent
constexpr auto infinity = never_holds<double>(N == 0.0 && f<inverse>(N) > 1.0);

// Evaluation gives up on what would exhaust time, the stack or memory.
constexpr bool spins(int number) {
  while (number != -7)
    number ^= 0;
  return false;
}
// CHECK: warning: CHR program 'endless' could not be proved confluent
constexpr auto endless = never_holds(f<spins>(N));

constexpr bool descends(unsigned number) { return descends(number + 1); }
// CHECK: warning: CHR program 'bottomless' could not be proved confluent
constexpr auto bottomless = never_holds<unsigned>(f<descends>(N));

constexpr bool hoards(int number) {
  int table[1'000'000'000];
  table[999'999'999] = number;
  return table[999'999'999] != number;
}
// CHECK: warning: CHR program 'enormous' could not be proved confluent
constexpr auto enormous = never_holds(f<hoards>(N));
