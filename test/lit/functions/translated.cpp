// What is translated is reasoned about. Each proof is followed by a near miss.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include "Inputs/claims.hpp"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <stdexcept>
#include <string>

constexpr bool divides(int divisor, int number) { return number % divisor == 0; }
constexpr bool is_leap(int year) {
  return divides(4, year) && (!divides(100, year) || divides(400, year));
}
// CHECK: remark: CHR program 'no_odd_leap' is confluent
constexpr auto no_odd_leap = never_holds(f<is_leap>(N) && N % 2 != 0);
// CHECK: warning: CHR program 'leap_century' is not confluent
constexpr auto leap_century = never_holds(f<is_leap>(N) && N % 100 == 0 && N > 0);

constexpr int fee(int amount) {
  int result = 10;
  if (amount < 0)
    return 0;
  if (const int excess = amount - 100; excess > 0)
    result += excess / 2;
  else
    --result;
  return std::min(result, 50);
}
// CHECK: remark: CHR program 'fee_gap' is confluent
constexpr auto fee_gap = never_holds((f<fee>(N) > 0 && f<fee>(N) < 9) || f<fee>(N) > 50);
// CHECK: warning: CHR program 'fee_exact' is not confluent
// CHECK: value(123)
constexpr auto fee_exact = never_holds(f<fee>(N) == 21 && N % 2 == 1);

constexpr int days(int month) {
  int count = 28;
  switch (month) {
  case 2:
    break;
  default:
    ++count;
    [[fallthrough]];
  case 4:
  case 6:
    count += 2;
  }
  return count;
}
// CHECK: remark: CHR program 'month_lengths' is confluent
constexpr auto month_lengths = never_holds(f<days>(N) != 31 && N != 2 && N != 4 && N != 6);
// CHECK: warning: CHR program 'june' is not confluent
// CHECK: value(6)
constexpr auto june = never_holds(f<days>(N) == 30 && N != 4);

constexpr auto low_byte = [](int number) { return static_cast<std::uint8_t>(number); };
// CHECK: remark: CHR program 'cast_is_mask' is confluent
constexpr auto cast_is_mask = never_holds(f<low_byte>(N) != chr::mod(N, 256));
// CHECK: warning: CHR program 'cast_is_not_remainder' is not confluent
constexpr auto cast_is_not_remainder = never_holds(f<+low_byte>(N) != N % 256);

constexpr int rebuilt(int number) { return (number >> 2) * 4 + (number & 3); }
// CHECK: remark: CHR program 'bits' is confluent
constexpr auto bits = never_holds(f<rebuilt>(N) != N);
constexpr int halved(int number) { return number >> 1; }
// CHECK: warning: CHR program 'shift_floors' is not confluent
constexpr auto shift_floors = never_holds(f<halved>(N) != N / 2);

struct above {
  int limit;
  constexpr bool operator()(int number) const { return number > limit; }
};
// CHECK: remark: CHR program 'object_state' is confluent
constexpr auto object_state = never_holds(f<above{7}>(N) && N < 8);
// CHECK: warning: CHR program 'other_state' is not confluent
constexpr auto other_state = never_holds(f<above{6}>(N) && N < 8);

struct parcel {
  std::string label;
  int grams;
  constexpr bool is_heavy() const { return grams > 500; }
  bool operator==(const parcel &) const = default;
};
constexpr auto both_classes = [](const parcel &p) { return p.is_heavy() && p.grams <= 500; };
// CHECK: remark: CHR program 'members' is confluent
constexpr auto members = never_holds<parcel>(f<both_classes>(N));
constexpr auto on_the_edge = [](const parcel &p) { return p.is_heavy() && p.grams <= 501; };
// CHECK: warning: CHR program 'member_edge' is not confluent
constexpr auto member_edge = never_holds<parcel>(f<on_the_edge>(N));

constexpr bool is_admin(std::string_view user) { return user == "root" || user == "admin"; }
// CHECK: remark: CHR program 'guest' is confluent
constexpr auto guest = never_holds<std::string>(f<is_admin>(N) && N == "guest");
// CHECK: warning: CHR program 'second_name' is not confluent
constexpr auto second_name = never_holds<std::string>(f<is_admin>(N) && N != "root");

// The path that throws has no value, and the others are still known.
constexpr int checked(int number) {
  if (number < 0)
    throw std::domain_error("negative");
  assert(number != 5);
  return number + 1;
}
// CHECK: remark: CHR program 'valid_paths' is confluent
constexpr auto valid_paths = never_holds(N > 5 && f<checked>(N) <= N);
// CHECK: warning: CHR program 'throwing_path' could not be proved confluent
constexpr auto throwing_path = never_holds(N < 0 && f<checked>(N) <= N);
