// A variable keeps the types of the places where it has stood.
#include "support.hpp"

#include <cmath>

namespace {

using chr::logical;

constexpr chr::constraint<"number", logical<int>> number;
constexpr chr::constraint<"real", logical<double>> real;
constexpr chr::constraint<"any", chr::term> any;
constexpr chr::constraint<"atomic", chr::term> atomic;
constexpr chr::constraint<"deep", int> deep;
constexpr chr::constraint<"next", logical<int>, chr::term> next;
constexpr chr::program places{
    rule("no successor").remove(any(X)).when(X != s(_)).then(deep(200), atomic(X)),
    rule("descend").remove(deep(N)).when(N > 0).then(deep(N - 1), deep(0)),
    rule("bottom").remove(deep(0)),
    rule("zero").remove(number(0), real(0.0)),
    rule("next").remove(next(X, Y)).then(Y == X + 1),
};
using solver = chr::solver<places>;

/// Whether \p variable can be bound to \p value. It is left unbound.
bool takes(solver &in, const chr::term &variable, const chr::term &value) {
  in.checkpoint();
  const bool taken = in.tell(variable == value);
  in.rollback();
  return taken;
}

template <class Integer>
void expect_range(std::int64_t least, std::int64_t greatest) {
  solver in;
  const chr::term x = in.fresh<Integer>();
  EXPECT_TRUE(takes(in, x, least) && takes(in, x, greatest));
  EXPECT_FALSE(takes(in, x, least - 1) || takes(in, x, greatest + 1));
  EXPECT_FALSE(takes(in, x, nil()) || takes(in, x, s(1)));
}

TEST(Variables, TakeOnlyTheValuesOfTheirType) {
  expect_range<std::int8_t>(-128, 127);
  expect_range<std::uint8_t>(0, 255);
  expect_range<int>(INT32_MIN, INT32_MAX);
  expect_range<unsigned>(0, UINT32_MAX);
  solver in;
  const chr::term x = in.fresh<std::int64_t>();
  EXPECT_TRUE(takes(in, x, INT64_MIN) && takes(in, x, INT64_MAX));
  EXPECT_FALSE(takes(in, x, nil()));
}

TEST(Variables, ShareTheirTypesUntilARollback) {
  solver in;
  const chr::term x = in.fresh(), y = in.fresh<std::int8_t>(), z = in.fresh<std::uint8_t>();
  in.checkpoint();
  EXPECT_TRUE(in.tell(x == y, s(z) == s(x)));
  EXPECT_TRUE(takes(in, x, 0) && takes(in, x, 127));
  EXPECT_FALSE(takes(in, y, -1) || takes(in, z, 128) || takes(in, x, nil()));
  in.rollback();
  EXPECT_TRUE(takes(in, y, -1) && takes(in, z, 128) && takes(in, x, nil()));
}

TEST(Variables, TakeTheTypeOfAParameterInEitherOrder) {
  solver in;
  const chr::term x = in.fresh("X");
  const auto fails = [&in](const auto &...goals) {
    in.checkpoint();
    const bool failed = !in.tell(goals...);
    in.rollback();
    return failed;
  };
  EXPECT_TRUE(fails(number(x), x == nil()) && fails(x == nil(), number(x)));
  EXPECT_TRUE(fails(number(x), real(x)) && fails(real(x), x == 1) && fails(x == 1, real(x)));
  EXPECT_FALSE(fails(number(x), x == 1) || fails(x == 1, number(x)) || fails(real(x), real(x)));
  EXPECT_FALSE(in.contains(number(x)) || fails(x == nil()));
}

TEST(Variables, WakeTheirAtomsWhenTheirTypeNarrows) {
  solver in;
  const chr::term x = in.fresh("X"), y = in.fresh("Y");
  in.tell(any(x), any(y));
  EXPECT_EQ(text(in), "any(X), any(Y)");
  in.tell(number(x), y == in.fresh<short>());
  EXPECT_EQ(text(in), "atomic(X), number(X), atomic(Y)");
}

TEST(Variables, HaveTheTypeOfAResultThatIsStillToCome) {
  solver in;
  const chr::term y = in.fresh();
  in.tell(next(in.fresh(), y));
  EXPECT_TRUE(takes(in, y, 7));
  EXPECT_FALSE(takes(in, y, nil()) || takes(in, y, 1LL << 40));
}

TEST(Variables, AreNeverGivenAnIntegerThatWasCutToFit) {
  solver in;
  const auto x = in.fresh<int>();
  EXPECT_THAT(usage_error_of([&] { in.tell(number(1LL << 32)); }), HasSubstr("does not fit"));
  EXPECT_TRUE(in.tell(x == 1LL));
  EXPECT_TRUE(x != (1LL << 32) + 1);
  EXPECT_FALSE(in.tell(in.fresh<short>() == 32768));
}

TEST(Variables, UnifyNanWithNanAndZeroWithZero) {
  solver in;
  const auto x = in.fresh<double>(), y = in.fresh<double>();
  EXPECT_TRUE(in.tell(x == NAN, x == -NAN, y == -0.0, y == 0.0, real(y), number(0)));
  EXPECT_EQ(text(in), "true");
  EXPECT_FALSE(in.tell(x == y));
}

} // namespace
