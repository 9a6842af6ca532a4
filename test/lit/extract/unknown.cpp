// A program whose value cannot be known is reported, never passed over.
// RUN: %plugin -fplugin-arg-chrconf-remarks -Xclang -verify -Xclang -verify-ignore-unexpected=note %s

#include <chr/chr.hpp>

#include <utility>

CHR_VARS(N);
constexpr chr::constraint<"num", int> num;

constexpr auto below(int limit) {
  return chr::program{chr::rule("low").remove(num(N)).when(N < limit)};
}

int configured();

// expected-warning-re@+1 {{'at_start' {{.*}}its value is not known at compile time}}
const auto at_start = below(configured());

auto changeable = below(1); // expected-warning-re {{'changeable' {{.*}}can change at run time}}

extern const decltype(below(0)) elsewhere; // expected-warning-re {{'elsewhere' {{.*}}in this file}}

void run(int limit, [[maybe_unused]] const decltype(below(0)) &parameter) {
  const auto local = below(limit);       // expected-warning-re {{'local' {{.*}}not known}}
  const auto &temporary = below(limit);  // expected-warning-re {{'temporary' {{.*}}not known}}
  const std::pair held{below(limit), 0}; // expected-warning-re {{'held' {{.*}}not known}}
}

template <class Limit>
void generic(Limit limit) {
  const auto rules = below(limit); // expected-warning-re {{'generic<int>::rules' {{.*}}not known}}
}
template void generic(int);

// The members are public, so a constant can be damaged.
constexpr auto damaged(void (*change)(decltype(below(0)) &)) {
  auto rules = below(2);
  change(rules);
  return rules;
}

// expected-warning-re@+1 {{'endless' {{.*}}not one that the constructor}}
constexpr auto endless = damaged([](auto &rules) { rules.nodes[1].size = 0; });
// expected-warning-re@+1 {{'overlong' {{.*}}not one that the constructor}}
constexpr auto overlong = damaged([](auto &rules) { rules.nodes[3].size = 1000; });
// expected-warning-re@+1 {{'future' {{.*}}another version}}
constexpr auto future = damaged([](auto &rules) { ++rules.layout_version; });
// expected-warning-re@+1 {{'nameless' {{.*}}not one that the constructor}}
constexpr auto nameless = damaged([](auto &rules) { rules.nodes[4].sym = nullptr; });

template <int... Values>
constexpr auto wide(std::integer_sequence<int, Values...> /*values*/) {
  return chr::program{chr::rule("all").remove(num(Values)...)};
}
// expected-warning-re@+1 {{'too_wide' {{.*}}more than 64 heads}}
constexpr auto too_wide = wide(std::make_integer_sequence<int, 65>());
