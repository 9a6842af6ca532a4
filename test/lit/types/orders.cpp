// A defaulted `<=>` is a total order, unless a member or another operator spoils it.
// RUN: %status 1 %chrconf --remarks --checks=chr-confluence,chr-unproven --proof=%t.proof %s \
// RUN:   -- %cxxflags 2>&1 | FileCheck %s
// RUN: %status 1 %chrconf verify %t.proof | FileCheck %s --check-prefix=VERIFY --implicit-check-not=rejected:
// VERIFY: programs verified

#include <chr/chr.hpp>

#include <compare>
#include <string>

CHR_VARS(I, J, X, Y);
using chr::rule;

template <class T>
constexpr chr::constraint<"best", T> best{};
#define LEAST(name, T)                                                                             \
  constexpr chr::program name { rule("keep").keep(best<T>(X)).remove(best<T>(Y)).when(X <= Y) }

enum class Channel { beta, stable };
struct Version {
  int major, minor;
  auto operator<=>(const Version &) const = default;
};
struct Release {
  std::string name;
  Version version;
  Channel channel;
  bool flags[2];
  friend auto operator<=>(const Release &, const Release &) = default;
};

// CHECK: CHR program 'versions' is confluent
LEAST(versions, Version);
// CHECK: CHR program 'releases' is confluent
LEAST(releases, Release);

constexpr chr::constraint<"slot", int, Version> slot;
// CHECK: CHR program 'sorted' is confluent
constexpr chr::program sorted{
    rule("swap").remove(slot(I, X), slot(J, Y)).when(I < J && X > Y).then(slot(I, Y), slot(J, X)),
    chr::never(slot(I, X), slot(I, Y)),
};

// CHECK: CHR program 'ties' is not confluent
constexpr chr::program ties{rule("keep").keep(slot(I, X)).remove(slot(J, Y)).when(X <= Y)};
// CHECK: CHR program 'gap' is not confluent
constexpr chr::program gap{
    rule("keep").remove(best<Version>(X), best<Version>(Y)).when(X < Y).then(slot(0, X))};

struct Price {
  double amount;
  auto operator<=>(const Price &) const = default;
};
// CHECK: CHR program 'floating' could not be proved
LEAST(floating, Price);

struct Offer {
  int id;
  Price price;
  auto operator<=>(const Offer &) const = default;
};
// CHECK: CHR program 'nested_floating' could not be proved
LEAST(nested_floating, Offer);

struct Rounded {
  int value;
  auto operator<=>(const Rounded &other) const { return value / 2 <=> other.value / 2; }
  bool operator==(const Rounded &) const = default;
};
// CHECK: CHR program 'own_spaceship' could not be proved
LEAST(own_spaceship, Rounded);

struct Lax {
  int value;
  auto operator<=>(const Lax &) const = default;
};
bool operator<=(const Lax &, const Lax &) { return true; }
// CHECK: CHR program 'own_operator' could not be proved
LEAST(own_operator, Lax);

struct Wrapper {
  Rounded inner;
  auto operator<=>(const Wrapper &) const = default;
};
// CHECK: CHR program 'own_member_order' could not be proved
LEAST(own_member_order, Wrapper);

struct Tagged {
  int value, tag;
  auto operator<=>(const Tagged &) const = default;
  bool operator==(const Tagged &other) const { return value == other.value; }
};
// CHECK: CHR program 'own_equality' could not be proved
LEAST(own_equality, Tagged);
