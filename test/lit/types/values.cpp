// Strings and users' types are values with equality.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

CHR_VARS(A, B, V);
constexpr chr::constraint<"yes"> yes;
constexpr chr::constraint<"no"> no;

template <class T>
constexpr chr::constraint<"value", T> value{};

/// Confluent just if the two constants differ.
template <class T>
constexpr auto tells_apart(const auto &first, const auto &second) {
  return chr::program{chr::rule("first").remove(value<T>(first)).then(yes()),
                      chr::rule("second").remove(value<T>(V)).when(V == second).then(no())};
}

template <class T>
constexpr chr::program drops_copy{chr::rule("drop").keep(value<T>(A)).remove(value<T>(A))};
template <class T>
constexpr chr::program drops_any{chr::rule("drop").keep(value<T>(A)).remove(value<T>(B))};

// CHECK-DAG: remark: CHR program 'two_words' is confluent
constexpr auto two_words = tells_apart<std::string>("tea", "team");
// CHECK-DAG: warning: CHR program 'one_word' is not confluent
// CHECK-DAG: value("tea")
constexpr auto one_word = tells_apart<std::string>("tea", std::string_view("team", 3));
// CHECK-DAG: remark: CHR program 'after_null' is confluent
constexpr auto after_null =
    tells_apart<std::string_view>(std::string_view("a\0b", 3), std::string_view("a\0c", 3));
// CHECK-DAG: warning: CHR program 'any_word' is not confluent
constexpr auto any_word = drops_any<std::string>;

struct point {
  int x, y;
  bool operator==(const point &) const = default;
};
// CHECK-DAG: remark: CHR program 'same_point' is confluent
constexpr auto same_point = drops_copy<point>;
// CHECK-DAG: warning: CHR program 'any_point' is not confluent
// CHECK-DAG: value(point{{[{][0-9], [0-9][}]}}), value(point{{[{][0-9], [0-9][}]}})
constexpr auto any_point = drops_any<point>;
// CHECK-DAG: remark: CHR program 'two_points' is confluent
constexpr auto two_points = tells_apart<point>(point{1, 2}, point{2, 1});
// CHECK-DAG: warning: CHR program 'one_point' is not confluent
constexpr auto one_point = tells_apart<point>(point{1, 2}, point{1, 2});

// Constants that differ in their members can still be equal.
struct angle {
  int degrees;
  constexpr bool operator==(const angle &other) const {
    return (degrees - other.degrees) % 360 == 0;
  }
};
// CHECK-DAG: remark: CHR program 'half_turn' is confluent
constexpr auto half_turn = tells_apart<angle>(angle{20}, angle{200});
// CHECK-DAG: warning: CHR program 'full_turn' {{is not|could not be proved}} confluent
constexpr auto full_turn = tells_apart<angle>(angle{20}, angle{380});

class money {
public:
  explicit money(long cents) : cents_(cents) {}
  friend bool operator==(const money &a, const money &b) { return a.cents_ == b.cents_; }

private:
  long cents_;
};
// CHECK-DAG: warning: CHR program 'any_money' is not confluent
constexpr auto any_money = drops_any<money>;

struct person {
  std::string name;
  std::pair<int, bool> details;
  bool operator==(const person &) const = default;
};
// CHECK-DAG: warning: CHR program 'any_person' is not confluent
// CHECK-DAG: value(person{"{{[a-z]}}",
constexpr auto any_person = drops_any<person>;

struct employee : person {
  std::optional<std::vector<point>> route;
  bool operator==(const employee &) const = default;
};
// CHECK-DAG: warning: CHR program 'any_employee' is not confluent
// CHECK-DAG: value(employee{person{{.*}}std::optional<std::vector<point>>{std::vector<point>{point{
constexpr auto any_employee = drops_any<employee>;

// All its values are equal, so there is nothing to refute.
struct unit {
  int ignored;
  constexpr bool operator==(const unit & /*other*/) const { return true; }
};
// CHECK-DAG: warning: CHR program 'any_unit' could not be proved confluent
constexpr auto any_unit = drops_any<unit>;

struct secret {
  int code;
  bool operator==(const secret &other) const;
};
// CHECK-DAG: remark: CHR program 'same_secret' is confluent
constexpr auto same_secret = drops_copy<secret>;
// CHECK-DAG: warning: CHR program 'two_secrets' could not be proved confluent
constexpr auto two_secrets = tells_apart<secret>(secret{1}, secret{2});
