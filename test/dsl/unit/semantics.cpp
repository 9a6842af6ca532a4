// The refined operational semantics: order, the active atom, history, waking, and modules.
#include "support.hpp"

namespace {

constexpr chr::constraint<"a", int> a;
constexpr chr::constraint<"b", int> b;
constexpr chr::constraint<"pair", int, int> pair;
constexpr chr::constraint<"p", chr::term> p;
constexpr chr::constraint<"q", chr::term> q;
constexpr chr::constraint<"go"> go;

TEST(Semantics, PartialOrder) {
  chr::solver<partial_order> solver;
  const chr::term x = solver.fresh("X");
  const chr::term y = solver.fresh("Y");
  const chr::term z = solver.fresh();
  EXPECT_TRUE(solver.tell(leq(x, y), leq(y, z), leq(x, y)));
  EXPECT_EQ(text(solver), "leq(X, Y), leq(Y, _3), leq(X, _3)");
  const auto [low, high] = solver.all(leq).back();
  EXPECT_TRUE(low == x && high == z && low != y);
  EXPECT_TRUE(solver.contains(leq(x, z)));
  EXPECT_FALSE(solver.contains(leq(z, x)));

  EXPECT_TRUE(solver.tell(leq(z, x)));
  EXPECT_TRUE(solver.equal(x, y) && solver.equal(y, z));
  EXPECT_EQ(solver.count(leq), 0U);
  EXPECT_EQ(text(solver), "true");
}

constexpr chr::program ordered{
    rule("first").remove(a(X)).when(X > 0).then(b(X), b(X + 1)),
    rule("second").remove(a(X)).then(pair(X, X)),
    rule("alone").keep(b(X)).remove(go()).then(pair(X, 0)),
};

TEST(Semantics, RulesGoInOrderAndGoalsDepthFirst) {
  EXPECT_EQ(result<ordered>(a(0)), "pair(0, 0)");
  EXPECT_EQ(result<ordered>(go(), a(1)), "b(1), pair(1, 0), b(2)");
  EXPECT_EQ(result<ordered>(a(1), go()), "b(1), b(2), pair(2, 0)");
}

constexpr chr::program pairs{rule("pairs").keep(a(X), a(Y)).then(pair(X, Y))};

TEST(Semantics, APropagationFiresOnceForEachTuple) {
  EXPECT_EQ(result<pairs>(a(1)), "a(1)");
  EXPECT_EQ(result<pairs>(a(1), a(1)), "a(1), a(1), pair(1, 1), pair(1, 1)");
}

constexpr chr::program overtaken{
    rule("spawn").keep(a(X)).then(b(X)),
    rule("meet").keep(a(X), b(Y)).then(pair(X, Y)),
};

TEST(Semantics, ANewerAtomMayHaveTakenTheTuple) {
  EXPECT_EQ(result<overtaken>(a(1)), "a(1), b(1), pair(1, 1)");
}

constexpr chr::program woken{
    rule("note").keep(p(X)).then(q(X)),
    rule("peel").remove(q(s(X))).then(q(X)),
    rule("meet").keep(p(X), p(X)).then(go()),
};

TEST(Semantics, ABindingWakesAtomsButRepeatsNoPropagation) {
  chr::solver<woken> solver;
  const chr::term x = solver.fresh("X");
  const chr::term y = solver.fresh("Y");
  solver.tell(p(x), x == s(y));
  EXPECT_EQ(text(solver), "p(s(Y)), q(Y)");
  solver.tell(p(s(s(1))), y == s(1));
  EXPECT_EQ(text(solver), "p(s(s(1))), p(s(s(1))), q(1), go, go, q(1)");
}

constexpr chr::program cut_short{
    rule("visit").keep(go(), a(X)).then(b(X)),
    rule("stop").remove(go(), b(2)),
    rule("skip").keep(b(4)).remove(a(3)),
};

TEST(Semantics, ASearchPassesOverRemovedAtomsAndEndsWithItsOwn) {
  EXPECT_EQ(result<cut_short>(a(1), a(2), a(3), a(4), go()), "a(1), a(2), a(4), b(4)");
}

// Each firing goes deeper than the C++ stack may, so the search is resumed from a frame.
constexpr chr::constraint<"dive", int, int> dive;
constexpr chr::constraint<"key", int> key;
constexpr chr::program resumed{
    rule("visit").keep(key(K), pair(K, X), a(Y)).then(dive(200, 10 * X + Y), b(0)),
    rule("dive").remove(dive(N, X)).when(N > 0).then(dive(N - 1, X), b(0)),
    rule("bottom").remove(dive(0, X)).then(b(X)),
    rule("tidy").remove(b(0)),
    rule("pull").keep(b(32)).remove(pair(1, 3), pair(1, 2)),
};

TEST(Semantics, ASearchGoesOnAfterADeepBody) {
  EXPECT_EQ(result<resumed>(a(1), a(2), pair(1, 1), pair(1, 2), pair(1, 3), pair(1, 4), key(1)),
            "a(1), a(2), pair(1, 1), pair(1, 4), key(1), b(42), b(41), b(32), b(12), b(11)");
}

constexpr chr::program neighbours{
    rule("next").keep(a(X), b(Y)).when(Y == X + 1).then(pair(X, Y)),
    rule("tenth").keep(a(X), key(Y)).when(100 / X == Y - 2).then(pair(X, Y)),
};

TEST(Semantics, AnEquationOfTheGuardFindsPartners) {
  EXPECT_EQ(result<neighbours>(a(-1), b(0), b(5), a(4)),
            "a(-1), b(0), pair(-1, 0), b(5), a(4), pair(4, 5)");
  EXPECT_EQ(result<neighbours>(key(12), key(2), a(0), a(10)),
            "key(12), key(2), a(0), a(10), pair(10, 12)");
}

constexpr auto scaled(int factor) {
  return chr::program{rule("scale").keep(a(X)).then(b(X * factor))};
}
constexpr chr::program twice = scaled(2);
constexpr chr::program wrapper{twice, chr::order("scale")};
constexpr chr::program diamond{twice, wrapper, scaled(3), rule("own").remove(a(_))};

TEST(Semantics, AModuleIncludedTwiceRunsOnce) { EXPECT_EQ(result<diamond>(a(1)), "b(2), b(3)"); }

constexpr chr::program looping{
    rule("note").keep(a(7)).then(b(7)),
    rule("stop").remove(a(X), b(X)).when(X == 3).then(pair(X, X)),
    rule("down").remove(a(X)).when(X > 0).then(a(X - 1 + 0 / (X - 20))),
};

TEST(Semantics, ALoopGivesWayToEarlierRules) {
  chr::solver<looping> solver;
  EXPECT_TRUE(solver.tell(b(3), a(10)));
  EXPECT_EQ(text(solver), "b(7), pair(3, 3)");
  EXPECT_EQ(solver.steps(), 9U);
  EXPECT_FALSE(solver.tell(a(25)));
}

constexpr chr::program failing{rule("no").remove(a(0)).then(b(1), chr::fail, b(2))};

TEST(Semantics, FailureIsFinal) {
  chr::solver<failing> solver;
  EXPECT_TRUE(solver.tell(a(1)));
  EXPECT_FALSE(solver.tell(a(0), a(2)));
  EXPECT_FALSE(solver.tell(a(3)));
  EXPECT_EQ(solver.status(), chr::status::failed);
  EXPECT_THAT(solver.all(a), ElementsAre(std::tuple(1)));
  EXPECT_THAT(solver.all(b), ElementsAre(std::tuple(1)));
  EXPECT_EQ(text(solver), "false");
}

constexpr chr::program nothing{};

TEST(Semantics, UnificationHasTheOccursCheck) {
  chr::solver<nothing> solver;
  const chr::term x = solver.fresh();
  const chr::term y = solver.fresh();
  EXPECT_TRUE(solver.tell(cons(x, 2) == cons(s(y), 2)));
  EXPECT_EQ(text(x), "s(_2)");
  EXPECT_FALSE(solver.tell(y == cons(1, x)));
}

} // namespace
