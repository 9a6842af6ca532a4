// Guards and goals over variables that may be unbound.
#include "support.hpp"

#include <climits>

namespace {

using number = chr::logical<int>;
constexpr chr::constraint<"p", chr::term, chr::term> p;
constexpr chr::constraint<"q", chr::term> q;
constexpr chr::constraint<"hit", int> hit;
constexpr chr::constraint<"n", int, int> n;

constexpr chr::program comparing{
    rule("less").keep(p(X, Y)).when(X < Y).then(hit(1)),
    rule("not less").keep(p(X, Y)).when(!(X < Y)).then(hit(2)),
    rule("same").keep(p(X, Y)).when(X == Y).then(hit(3)),
    rule("apart").keep(p(X, Y)).when(X != Y).then(hit(4)),
    rule("either").keep(p(X, Y)).when(X > 5 || Y == nil()).then(hit(5)),
    rule("no list").keep(p(_, Y)).when(Y != cons(_, _), !(Y == nil())).then(hit(6)),
};

template <class Solver>
std::string hits(const Solver &solver) {
  std::string found;
  for (const auto &[rule] : solver.all(hit))
    found += std::to_string(rule);
  return found;
}

TEST(Guards, AComparisonAndItsNegationBothWait) {
  chr::solver<comparing> solver;
  const chr::term x = solver.fresh();
  const chr::term y = solver.fresh();
  solver.tell(p(x, y), x == 1);
  EXPECT_EQ(hits(solver), "");
  solver.tell(y == 2);
  EXPECT_EQ(hits(solver), "146");
}

TEST(Guards, NeitherHoldsOfWhatIsNoInteger) {
  chr::solver<comparing> solver;
  solver.tell(p(nil(), nil()));
  EXPECT_EQ(hits(solver), "35");
}

TEST(Guards, TheRightOfOrDecidesWhileTheLeftWaits) {
  chr::solver<comparing> solver;
  solver.tell(p(solver.fresh(), nil()));
  EXPECT_EQ(hits(solver), "5");
}

TEST(Guards, TermsAreApartWhenTheyCannotUnify) {
  chr::solver<comparing> solver;
  const chr::term x = solver.fresh();
  solver.tell(p(cons(x, 1), cons(2, solver.fresh())));
  EXPECT_EQ(hits(solver), "");
  solver.tell(p(cons(x, x), cons(1, 2)));
  EXPECT_EQ(hits(solver), "4");
  solver.tell(p(x, s(x)));
  EXPECT_EQ(hits(solver), "446");
  EXPECT_FALSE(x.bound());
}

constexpr chr::program matching{
    rule("head").remove(q(L)).when(L == cons(H, T), M == H * 2, M > 2).then(hit(M), q(T)),
};

TEST(Guards, AGuardMatchesAndDefines) {
  EXPECT_EQ(result<matching>(q(cons(2, cons(3, cons(1, nil()))))),
            "hit(4), hit(6), q(cons(1, nil))");
  chr::solver<matching> solver;
  solver.tell(q(solver.fresh("L")));
  EXPECT_EQ(text(solver), "q(L)");
}

constexpr chr::constraint<"row", int, int, int, int, int, int> row;
constexpr chr::program dividing{
    rule("guard").keep(n(X, Y)).when(X / Y >= 0 || Y < 9).then(hit(1)),
    rule("short").keep(n(X, Y)).when(Y == 0 || X / Y > 100).then(hit(2)),
    rule("body").remove(n(X, Y)).then(
        row(X / Y, X % Y, chr::mod(X, Y), chr::min(X, Y), chr::max(X, -Y), chr::abs(X))),
};

TEST(Guards, DivisionIsAsInCxx) {
  EXPECT_EQ(result<dividing>(n(-7, 2)), "hit(1), row(-3, -1, 1, -7, -2, 7)");
  EXPECT_EQ(result<dividing>(n(7, -2)), "hit(1), row(-3, 1, -1, -2, 7, 7)");
  EXPECT_EQ(result<dividing>(n(INT_MIN, -1)),
            "hit(1), row(-2147483648, 0, 0, -2147483648, 1, -2147483648)");
}

TEST(Guards, DivisionByZeroStopsAGuardAndFailsABody) {
  chr::solver<dividing> solver;
  EXPECT_FALSE(solver.tell(n(1, 0)));
  EXPECT_EQ(hits(solver), "2");
}

constexpr chr::constraint<"divisor", int> divisor;
constexpr chr::constraint<"sample", int> sample;
constexpr chr::program multiples{
    rule("check").keep(divisor(M), sample(N)).when(N % M == 0).then(n(N, M)),
};

TEST(Guards, DivisibilityIsExactInASweep) {
  const int values[] = {INT_MIN, INT_MIN + 1, -65536, -6, -3, -2, -1, 0, 1, 2, 3, 6, 7, INT_MAX};
  chr::solver<multiples> divisors_first;
  chr::solver<multiples> samples_first;
  std::vector<std::tuple<int, int>> expected;
  for (const int each : values) {
    divisors_first.tell(divisor(each));
    samples_first.tell(sample(each));
    for (const long long other : values)
      if (each != 0 && other % each == 0)
        expected.emplace_back(other, each);
  }
  for (const int each : values) {
    divisors_first.tell(sample(each));
    samples_first.tell(divisor(each));
  }
  EXPECT_THAT(divisors_first.all(n), testing::UnorderedElementsAreArray(expected));
  EXPECT_THAT(samples_first.all(n), testing::UnorderedElementsAreArray(expected));
}

constexpr chr::constraint<"sum", number, number, number> sum;
constexpr chr::constraint<"below", number, number> below;
constexpr chr::program computing{
    rule("sum").remove(sum(X, Y, Z)).then(Z == (X + Y) * 2),
    rule("below").remove(below(X, Y)).then(X < Y),
    rule("nested").remove(q(cons(X, Y))).then(Y == s(X + 1), hit(0)),
    rule("differ").remove(p(X, Y)).then(X != Y),
};

TEST(Goals, ArithmeticWaitsForItsOperands) {
  chr::solver<computing> solver;
  const chr::term x = solver.fresh("X");
  const number y = solver.fresh<int>("Y");
  const number z = solver.fresh<int>("Z");
  EXPECT_TRUE(solver.tell(sum(y, 1, z), sum(x, 2, y), below(x, z)));
  EXPECT_EQ(text(solver), "Z == (Y + 1) * 2, Y == (X + 2) * 2, X < Z");
  EXPECT_EQ(solver.waiting(), 3U);
  EXPECT_EQ(solver.size(), 0U);
  const chr::checkpoint before = solver.checkpoint();
  EXPECT_FALSE(solver.tell(x == -10));
  solver.rollback(before);
  EXPECT_TRUE(solver.tell(x == 1));
  EXPECT_EQ(*z, 14);
  EXPECT_EQ(solver.waiting(), 0U);
}

TEST(Goals, AComputationWaitsInsideATerm) {
  chr::solver<computing> solver;
  const chr::term x = solver.fresh();
  const chr::term y = solver.fresh();
  solver.tell(q(cons(x, y)));
  EXPECT_TRUE(y.is(s) && !y.ground() && solver.contains(hit(0)));
  solver.tell(x == 4);
  EXPECT_EQ(y, s(5));
  EXPECT_EQ(result<computing>(q(cons(nil(), 1))), "false");
}

TEST(Goals, ADisequationWaitsUntilItIsDecided) {
  chr::solver<computing> solver;
  const chr::term x = solver.fresh("X");
  const chr::term y = solver.fresh("Y");
  EXPECT_TRUE(solver.tell(p(s(x), s(y))));
  EXPECT_EQ(text(solver), "s(X) != s(Y)");
  solver.checkpoint();
  EXPECT_FALSE(solver.tell(x == y));
  solver.rollback();
  EXPECT_TRUE(solver.tell(x == 1, y == 2));
  EXPECT_EQ(text(solver), "true");
}

constexpr chr::program appending{
    rule("end").remove(p(nil(), L)).then(L == nil()),
    rule("copy").remove(p(cons(H, T), L)).then(L == cons(X, M) && X == H + 1, p(T, M)),
};

TEST(Goals, LocalsAreNewVariables) {
  chr::solver<appending> solver;
  const chr::term out = solver.fresh();
  solver.tell(p(cons(1, cons(INT64_MAX - 1, nil())), out));
  EXPECT_EQ(text(out), "cons(2, cons(9223372036854775807, nil))");
  EXPECT_EQ(out[1][0].integer(), INT64_MAX);
}

} // namespace
