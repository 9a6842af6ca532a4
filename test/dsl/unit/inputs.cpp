// Inputs and examples limit what may be told, and change nothing else in the engine.
#include "support.hpp"

namespace {

struct point {
  int x;
  friend constexpr bool operator==(point, point) = default;
};

constexpr chr::constraint<"item", int> item;
constexpr chr::constraint<"sum", int> sum;
constexpr chr::constraint<"total", chr::logical<int>> total;
constexpr chr::constraint<"scale", int> scale;
constexpr chr::constraint<"at", point> at;

constexpr chr::program adder{
    chr::in_order,
    chr::example(item(1), item(2), total(X)).gives(sum(3), X == 3),
    chr::example(total(X), X == 1, item(2)).gives(chr::fail),
    chr::example().gives(),
    rule("start").remove(item(N)).then(sum(N)),
    rule("add").remove(sum(M), sum(N)).then(sum(M + N)),
    rule("answer").keep(sum(N)).remove(total(X)).then(X == N),
    chr::facts(item),
    chr::commands(total),
};

TEST(Inputs, AreToldAndInternalConstraintsAreRead) {
  chr::solver<adder> solver;
  const auto answer = solver.fresh<int>();
  EXPECT_TRUE(solver.tell(item(1), item(2), total(answer)));
  EXPECT_TRUE(solver.equal(answer, 3));
  EXPECT_TRUE(solver.contains(sum(3)));
  EXPECT_EQ(solver.count(sum), 1U);
}

constexpr auto scaling = rule("scale").remove(scale(K), sum(N)).then(item(N + K + 1));
constexpr chr::program left_open{adder, scaling};
constexpr chr::program extended{adder, scaling, chr::commands(scale, item),
                                chr::example(item(2), scale(3)).gives(sum(6))};

TEST(Inputs, OfAModuleDoNotLimitAUserThatDeclaresNone) {
  EXPECT_EQ(result<left_open>(sum(2), scale(3)), "sum(6)");
}

TEST(Inputs, OfAModuleAddToThoseOfItsUser) {
  EXPECT_EQ(result<extended>(item(2), scale(3), total(6)), "sum(6)");
}

constexpr chr::program placed{
    chr::example(at(point{1})).gives(at(point{1})),
    rule("origin").remove(at(point{0})).then(item(0)),
};

TEST(Examples, LeaveTheRulesTheirOwnConstants) {
  EXPECT_EQ(result<placed>(at(point{0})), "item(0)");
}

} // namespace
