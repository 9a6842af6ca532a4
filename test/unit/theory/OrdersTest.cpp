// Total orders: Prolog's standard order, and that of a user's type.
#include "Generator.h"
#include "Oracle.h"
#include "Support.h"

namespace chrconf::test {

namespace {

Term before(const Term &L, const Term &R) { return goal(Op::Test, {tree("@<", {L, R})}); }
Term atMost(const Term &L, const Term &R) { return negation(before(R, L)); }

class Orders : public WithTheory {
protected:
  /// Draws sets of conditions on three variables that range over \p Values. No assignment may
  /// contradict what the theory says of them.
  template <typename Fn>
  void expectSound(const Terms &Values, Fn Draw) {
    std::vector<Terms> Assignments;
    for (const Term &First : Values)
      for (const Term &Second : Values)
        for (const Term &Third : Values)
          Assignments.push_back({First, Second, Third});
    unsigned Checked = 0;
    for (unsigned Round = 0; Round < 600 && !HasFailure(); ++Round) {
      const Terms Given = {Draw(), Draw(), Draw()};
      const Term Conclusion = Draw();
      if (!entails(Given, Conclusion))
        continue;
      ++Checked;
      for (const Terms &Each : Assignments)
        ASSERT_FALSE(evaluate(goal(Op::And, Given), Each).Value == True &&
                     evaluate(Conclusion, Each).Value == False)
            << dump(Given) << " does not entail " << dump(Conclusion) << " at " << dump(Each);
    }
    EXPECT_GT(Checked, 100U);
  }

  Term among(const Terms &All) { return All[Dice() % All.size()]; }

  const Term S = bound(0, Type::term());
  const Term T = bound(1, Type::term());
  const Term U = bound(2, Type::term());
  std::mt19937 Dice{static_cast<unsigned>(testing::GTEST_FLAG(random_seed))};
};

TEST_F(Orders, TheStandardOrderIsTotalOnGroundTerms) {
  EXPECT_TRUE(entails({before(S, T), atMost(T, U)}, before(S, U)));
  EXPECT_TRUE(entails({atMost(S, T), atMost(T, U), atMost(U, S)}, same(S, U)));
  EXPECT_TRUE(entails({atMost(S, T), apart(S, T)}, before(S, T)));
  EXPECT_TRUE(entails({before(S, T)}, apart(S, T)));
  EXPECT_TRUE(entails({before(S, num(3)), before(tree("a"), T)}, before(S, T)));
  EXPECT_FALSE(entails({atMost(S, T), atMost(T, U)}, before(S, U)));
  // Floats lie between the integers.
  EXPECT_FALSE(contradict({before(num(1), S), before(S, num(2))}));
}

TEST_F(Orders, NothingIsKnownOfTermsThatMayBeUnbound) {
  EXPECT_FALSE(entails({before(A, B), before(B, C)}, before(A, C)));
  const Term Local = tree("$VAR", {num(0)});
  EXPECT_EQ(simplify(before(num(1), Local)), before(num(1), Local));
}

TEST_F(Orders, NoTermsContradictTheStandardOrder) {
  const Term Atom = tree("a");
  const Terms Values = {
      num(-1), num(2), Atom, tree("b"), tree("f", {Atom}), tree("e", {Atom, Atom})};
  const Terms Sides = {S,
                       T,
                       U,
                       S,
                       T,
                       U,
                       num(2),
                       Atom,
                       tree("f", {S}),
                       tree("f", {T}),
                       tree("e", {S, T}),
                       tree("e", {U, T}),
                       tree("e", {T, Atom})};
  expectSound(Values, [&] {
    const Terms Pair = {among(Sides), among(Sides)};
    return among({before(Pair[0], Pair[1]), atMost(Pair[0], Pair[1]), atMost(Pair[1], Pair[0]),
                  same(Pair[0], Pair[1]), apart(Pair[0], Pair[1])});
  });
}

TEST_F(Orders, OnlyAnOrderedTypeIsTransitive) {
  const Type Key = Type::opaque("Key");
  for (const Type &Domain : {Key, Type::ordered("Key")}) {
    const auto Compare = [&](Op Code, VarId L, VarId R) {
      return Term::operation(Code, Domain, {bound(L, Key), bound(R, Key)});
    };
    EXPECT_EQ(entails({Compare(Op::Lt, 0, 1), Compare(Op::Ge, 2, 1)}, Compare(Op::Lt, 0, 2)),
              Domain != Key);
    EXPECT_EQ(entails({Compare(Op::Le, 0, 1), negation(Compare(Op::Lt, 0, 1))},
                      same(bound(0, Key), bound(1, Key))),
              Domain != Key);
  }
}

TEST_F(Orders, NoValuesContradictAnOrderedType) {
  const Type Key = Type::opaque("Key");
  const Terms Values = {Term::opaque(Key, "c"), Term::opaque(Key, "a"), Term::opaque(Key, "d"),
                        Term::opaque(Key, "b")};
  const Terms Leaves = {bound(0, Key), bound(1, Key), bound(2, Key), bound(0, Key),
                        bound(1, Key), Values[0],     Values[1]};
  const auto Apply = [](Op Code, Terms Args) {
    return Term::operation(Code, Type::ordered("Key"), std::move(Args));
  };
  const auto Side = [&] {
    const Terms Pair = {among(Leaves), among(Leaves)};
    return among({Pair[0], Pair[1], Pair[0], Apply(Op::Min, Pair), Apply(Op::Max, Pair)});
  };
  expectSound(Values, [&] {
    constexpr Op Codes[] = {Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge};
    const Op Code = Codes[Dice() % std::size(Codes)];
    return Apply(Code, {Side(), Side()});
  });
}

} // namespace

} // namespace chrconf::test
