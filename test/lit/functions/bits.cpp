// Bit operations in functions are exact. No proof below assumes that a function is pure.
// RUN: %status 1 %chrconf --remarks --checks=chr-confluence,chr-unproven --proof=%t.proof %s \
// RUN:   -- %cxxflags 2>&1 | FileCheck %s
// RUN: %chrconf verify %t.proof | FileCheck %s --check-prefix=VERIFY
// VERIFY-NOT: pure-function
// VERIFY: 17 of 17 programs verified

#include <chr/chr.hpp>

#include <bit>
#include <cstdint>

CHR_VARS(D, E, V, X);
using chr::rule;

template <class T>
constexpr chr::constraint<"mask", T> mask{};
constexpr chr::constraint<"seen"> seen;

#define MERGING(name, T, result)                                                                   \
  constexpr chr::function<#name, [](T a, T b) -> T { return result; }> name##_of;                  \
  constexpr chr::program name {                                                                    \
    rule("merge").remove(mask<T>(D), mask<T>(E)).then(mask<T>(name##_of(D, E)))                    \
  }

/// Confluent just if the test holds of no value.
#define NEVER(name, T, test)                                                                       \
  constexpr chr::function<#name, [](T a) -> bool { return test; }> name##_of;                      \
  constexpr chr::program name {                                                                    \
    rule("drop").remove(mask<T>(D)),                                                               \
        rule("see").remove(mask<T>(D)).when(name##_of(D)).then(seen())                             \
  }

// CHECK: CHR program 'meet' is confluent
MERGING(meet, unsigned, a &b);
// CHECK: CHR program 'unite' is confluent
MERGING(unite, long long, a | b);
// CHECK: CHR program 'toggle' is confluent
MERGING(toggle, std::uint8_t, a ^ b);
// CHECK: CHR program 'neither' is not confluent
MERGING(neither, std::int16_t, ~(a | b));
// CHECK: CHR program 'one_high_bit' is not confluent
MERGING(one_high_bit, std::uint64_t, (a | b) ^ (a & 0x0500000000000000));
// CHECK: CHR program 'below_a_part' is confluent
NEVER(below_a_part, unsigned, (a | 0x51) < a);
// CHECK: CHR program 'sign_bit' is confluent
NEVER(sign_bit, int, (a ^ (1 << 31)) < 0 && a < 0);
// CHECK: CHR program 'shifted_into_the_sign' is not confluent
NEVER(shifted_into_the_sign, int, a >= 0 && a < 32 && (1 << a) < 0);
// CHECK: CHR program 'shifted_short_of_it' is confluent
NEVER(shifted_short_of_it, int, a >= 0 && a < 31 && (1 << a) < 0);
// CHECK: CHR program 'sign_is_copied' is confluent
NEVER(sign_is_copied, int, a >= 0 && a < 32 && (-8 >> a) >= 0);
// CHECK: CHR program 'promoted' is confluent
NEVER(promoted, std::uint8_t, (~a & a) != 0 || (~a | 0x51) >= 0);
// CHECK: CHR program 'single_bit' is confluent
NEVER(single_bit, std::uint8_t, std::has_single_bit(a) != (std::popcount(a) == 1));
// CHECK: CHR program 'no_lowest_bit' is not confluent
NEVER(no_lowest_bit, unsigned, std::countr_zero(a) == 32);
// CHECK: CHR program 'lowest_bit' is confluent
NEVER(lowest_bit, unsigned, a != 0 && std::countr_zero(a) == 32);
// CHECK: CHR program 'masked_count' is confluent
NEVER(masked_count, unsigned, (1u << (a & 31)) == 0);
// CHECK: CHR program 'count_excluded' is confluent
NEVER(count_excluded, int, (a < 0 || 63 < a) ? false : (1ull << a) == 0);

constexpr chr::constraint<"dom", int, unsigned> dom;
constexpr chr::constraint<"val", int, int> val;
constexpr unsigned bit(int v) { return v >= 0 && v < 32 ? 1u << v : 0; }
constexpr chr::function<"has", [](unsigned d, int v) { return (d & bit(v)) != 0; }> has;

// CHECK: CHR program 'domains' is confluent
constexpr chr::program domains{
    rule("wipeout").remove(dom(X, 0u)).then(chr::fail),
    rule("meet").remove(dom(X, D), dom(X, E)).then(dom(X, meet_of(D, E))),
    rule("member").keep(val(X, V)).remove(dom(X, D)).then(has(D, V)),
    rule("one value").keep(val(X, V)).remove(val(X, E)).then(V == E),
};
