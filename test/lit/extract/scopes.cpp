// A constant program is found wherever it is declared, and only once.
// RUN: %plugin -fplugin-arg-chrconf-remarks -Xclang -verify -Xclang -verify-ignore-unexpected=note %s

#include <chr/chr.hpp>

#include <array>
#include <optional>
#include <utility>

constexpr chr::constraint<"num", int> num;

constexpr auto drop(int value) { return chr::rule("drop").remove(num(value)); }

inline namespace outer {
namespace {
constexpr chr::program hidden{drop(1)}; // expected-remark {{'hidden' is confluent}}
} // namespace
} // namespace outer

extern "C++" {
constexpr chr::program linked{drop(2)}; // expected-remark {{'linked' is confluent}}
}

const chr::program just_const{drop(3)}; // expected-remark {{'just_const' is confluent}}
constexpr const auto &bound = chr::program{drop(4)}; // expected-remark {{'bound' is confluent}}

// These bring nothing new.
constexpr auto copy = linked;
constexpr const auto &alias = linked;
constexpr const auto *pointer = &linked;

class owner {
  static constexpr chr::program member{drop(5)}; // expected-remark {{'member' is confluent}}

  friend void befriended(owner /*tag*/) {
    constexpr chr::program in_friend{drop(6)}; // expected-remark {{'in_friend' is confluent}}
  }
};

void locals() {
  static constexpr chr::program in_function{drop(7)}; // expected-remark {{'in_function' is}}
  const auto lambda = [] {
    constexpr chr::program in_lambda{drop(8)}; // expected-remark {{'in_lambda' is confluent}}
  };
  const auto generic = [](auto value) {
    // expected-remark@+1 {{in_generic' is confluent}}
    constexpr chr::program in_generic{drop(sizeof(value) + 8)};
  };
  generic('a');
}

// Namesakes are told apart.
namespace first {
constexpr chr::program rules{drop(10)}; // expected-remark {{'first::rules' is confluent}}
} // namespace first
namespace second {
constexpr chr::program rules{drop(11)}; // expected-remark {{'second::rules' is confluent}}
} // namespace second

// expected-remark@+2 {{'variable<12>' is confluent}} expected-remark@+2 {{'variable<13>' is}}
template <int Value>
constexpr chr::program variable{drop(Value)};
static_assert(variable<12>.size == variable<13>.size);

template <int Value>
struct holder {
  static constexpr chr::program held{drop(Value)}; // expected-remark {{'holder<14>::held' is}}
};
holder<14> instance;

template <int Value>
void instantiated() {
  constexpr chr::program made{drop(Value)}; // expected-remark {{'instantiated<15>::made' is}}
  constexpr chr::program fixed{drop(16)};   // expected-remark {{'fixed' is confluent}}
}
template void instantiated<15>();

template <int Value>
void never_instantiated() {
  constexpr chr::program unmade{drop(Value)};
}

// expected-remark@+1 {{'both.first' is confluent}} expected-remark@+1 {{'both.second' is}}
constexpr std::pair both{chr::program{drop(17)}, chr::program{drop(18)}};
// expected-remark@+1 {{'row[0]' is confluent}} expected-remark@+1 {{'row[1]' is confluent}}
constexpr std::array row{chr::program{drop(19)}, chr::program{drop(20)}};
constexpr std::optional maybe{chr::program{drop(21)}}; // expected-remark {{'maybe' is confluent}}

constexpr auto build(int value) {
  const chr::program part{drop(value)};
  return part;
}
constexpr auto built = build(22); // expected-remark {{'built' is confluent}}

constexpr auto offered() { return chr::program{drop(23)}; } // expected-remark {{'offered()' is}}
