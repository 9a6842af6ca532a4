// The ways to write a program that users will try, beyond those that the other tests use.
#include "support.hpp"

namespace {

constexpr chr::constraint<"n", int> n;
constexpr chr::constraint<"out", long> out;
constexpr chr::constraint<"word", std::string> word;

constexpr chr::program hinted{
    rule("eat").remove(n(0)).then(out(1)).inductive(),
    rule("think").remove(n(1)).then(n(0)).coinductive(),
    chr::order("eat", "think"),
    chr::tactic("eat", "eat").left("think", "eat").right("think"),
    chr::allow_conflict("eat", "think"),
    chr::assume_confluent,
    chr::assume_terminating,
};

TEST(Spellings, HintsDoNotChangeARun) { EXPECT_EQ(result<hinted>(n(1)), "out(1)"); }

constexpr auto positive(auto value) { return value > 0; }
constexpr auto doubled = X * 2;
constexpr auto start = rule("pieces").remove(n(X));
constexpr std::string_view greeting = "hello";
enum { limit = 10 };
constexpr chr::program assembled{
    start.when(positive(X)).then(out(doubled)).when(limit > X, true).then(word(greeting)),
    rule("any order").then(out(+X), true).remove(n(X)),
};

TEST(Spellings, PiecesAreValues) {
  EXPECT_EQ(result<assembled>(n(2), n(10)), R"(out(4), word("hello"), out(10))");
}

template <class Number>
struct totals {
  static constexpr chr::constraint<"total", Number> total{};
  static constexpr chr::program rules{rule("add").remove(total(X), total(Y)).then(total(X + Y))};

  chr::solver<rules> solver;
};

TEST(Spellings, AProgramMayBeInATemplate) {
  totals<float> floats;
  floats.solver.tell(floats.total(0.5), floats.total(1));
  auto moved = std::move(floats.solver);
  EXPECT_EQ(text(moved), "total(1.5)");
  EXPECT_EQ(result<totals<short>::rules>(totals<short>::total(1), totals<short>::total(2)),
            "total(3)");
}

TEST(Spellings, AProgramMayBeLocal) {
  CHR_LOCAL_VARS(First, Second);
  static constexpr chr::constraint<"low", int> low;
  static constexpr chr::program minimum{
      rule("lower").keep(low(First)).remove(low(Second)).when(First <= Second)};
  EXPECT_EQ(result<minimum>(low(3), low(1), low(2)), "low(1)");
}

constexpr chr::constraint<"flag", chr::logical<bool>, bool> flag;
constexpr chr::constraint<"n", int, chr::ground_term> tagged;
constexpr chr::program booleans{
    rule("truth").remove(flag(A, B)).when(A, !B).then(flag(A == B, 1 < 2)),
    rule("value").remove(n(X)).then(flag(Y, X > 0), Y == (X != 1)),
    rule("overload").remove(tagged(X, s(Y))).then(tagged(X + 1, Y)),
    rule("unwrap").remove(tagged(X, Y)).when(Y > 0).then(out(Y *X)),
};

TEST(Spellings, ConditionsAreValuesAndNamesOverloadByArity) {
  EXPECT_EQ(result<booleans>(n(0)), "flag(false, true)");
  EXPECT_EQ(result<booleans>(n(2)), "flag(true, true)");
  EXPECT_EQ(result<booleans>(tagged(0, s(s(7)))), "out(14)");
}

} // namespace
