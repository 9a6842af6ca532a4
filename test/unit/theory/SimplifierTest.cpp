// Conditions and Simplifier: the rewriting of single terms.
#include "Support.h"

namespace chrconf::test {

TEST(Conditions, FlattenAndFoldAsTheyAreBuilt) {
  const Term L = lt(X, Y);
  const Term R = lt(Y, Z);
  EXPECT_THAT(conjuncts(allOf({L, True, allOf({R, L})})), ElementsAre(L, R));
  EXPECT_THAT(conjuncts(anyOf({L, False, R})), SizeIs(1));
  EXPECT_EQ(allOf({L, False}), False);
  EXPECT_EQ(anyOf({L, True}), True);
  EXPECT_THAT(conjuncts(allOf({})), IsEmpty());
  EXPECT_EQ(anyOf({}), False);
}

TEST(Conditions, TurnAnOrderRoundOnlyIfItIsTotal) {
  const Term Own = bound(0, Type::opaque("point"));
  EXPECT_EQ(negation(lt(X, Y)), ge(X, Y));
  EXPECT_EQ(negation(lt(P, Q)), goal(Op::Not, {lt(P, Q)}));
  EXPECT_EQ(negation(lt(Own, Own)), goal(Op::Not, {lt(Own, Own)}));
  EXPECT_EQ(negation(eq(P, Q)), ne(P, Q));
  EXPECT_EQ(negation(same(A, B)), apart(A, B));
  EXPECT_EQ(negation(same(X, Y)), goal(Op::Not, {same(X, Y)}));
}

TEST(Conditions, NeedADivisorOnlyWhereItIsReached) {
  const Term Divides = gt(X / Y, num(0));
  EXPECT_EQ(definedness(Divides), ne(Y, num(0)));
  EXPECT_EQ(definedness(anyOf({lt(X, Z), Divides})), anyOf({lt(X, Z), ne(Y, num(0))}));
  EXPECT_EQ(definedness(anyOf({Divides, lt(X, Z)})), ne(Y, num(0)));
  EXPECT_EQ(definedness(X % num(2)), True);
  EXPECT_EQ(definedness(P / real(-0.0)), False);
}

TEST(Conditions, SayWhatIsForTheSolver) {
  EXPECT_TRUE(isScalarCondition(anyOf({lt(X, Y), same(X, Y)})));
  EXPECT_FALSE(isScalarCondition(anyOf({lt(X, Y), same(X, A)})));
  EXPECT_TRUE(isPlainDisequality(negation(same(X, Y))));
  EXPECT_FALSE(isPlainDisequality(negation(same(X, Y + Z))));
  EXPECT_FALSE(isPlainDisequality(negation(same(bound(0, U8), Y))));
}

using Simplifying = WithTheory;

TEST_F(Simplifying, TakesEquationsApart) {
  EXPECT_EQ(simplify(same(tree("f", {A, X}), tree("f", {A, Y}))), same(X, Y));
  EXPECT_EQ(simplify(same(tree("f", {A}), tree("g", {A}))), False);
  EXPECT_EQ(simplify(same(tree("f", {A}), tree("f", {A, A}))), False);
  EXPECT_EQ(simplify(same(tree("f", {A}), B)), same(B, tree("f", {A})));
  EXPECT_EQ(simplify(same(tree("f", {A}), A)), False);
  EXPECT_EQ(simplify(same(tree("f", {A}), X)), False);
}

TEST_F(Simplifying, KnowsTheRangeOfAVariable) {
  const Term Small = logical(0, I8);
  EXPECT_EQ(simplify(same(num(127), Small)), same(Small, num(127)));
  EXPECT_EQ(simplify(same(num(128), Small)), False);
  EXPECT_EQ(simplify(apart(Small, num(-129))), True);
}

TEST_F(Simplifying, TakesNoFloatToEqualItself) {
  EXPECT_EQ(simplify(eq(X, X)), True);
  EXPECT_EQ(simplify(eq(P, P)), eq(P, P));
  EXPECT_EQ(simplify(same(P, P)), True);
  EXPECT_EQ(simplify(P + Q), simplify(Q + P));
  EXPECT_NE(simplify(P + Q - Q), P);
  EXPECT_NE(simplify(op(Op::Min, {P, Q})), simplify(op(Op::Min, {Q, P})));
}

TEST_F(Simplifying, ComparesSumsUnlessTheyWrap) {
  const Term U = bound(0, U32);
  EXPECT_EQ(simplify(lt(X, X + num(1))), True);
  EXPECT_FALSE(simplify(lt(U, U + num(1, U32))).isLiteral());
}

TEST_F(Simplifying, DropsOnlyTheCastsThatChangeNothing) {
  EXPECT_EQ(simplify(cast(I64, X)), X);
  EXPECT_EQ(simplify(cast(U64, X)), cast(U64, X));
  EXPECT_EQ(simplify(cast(U8, cast(I32, cast(U8, X)) + Y)), simplify(cast(U8, X + Y)));
  EXPECT_NE(simplify(cast(U32, cast(I32, cast(U8, X)) + Y)), simplify(cast(U32, X + Y)));
}

TEST_F(Simplifying, StillWrapsASumThatWasConvertedThereAndBack) {
  const Term Long = bound(0, I64);
  const Term Normal = simplify(cast(I32, cast(U32, cast(I32, Long) + num(1))));
  EXPECT_EQ(simplify(Normal, {num(Int{1} << 32U, I64)}), num(1));
}

TEST_F(Simplifying, DecidesATypeTestOnlyIfNoBindingCanChangeIt) {
  EXPECT_EQ(simplify(goal(Op::IsInteger, {X})), True);
  EXPECT_EQ(simplify(goal(Op::IsInteger, {P})), False);
  EXPECT_FALSE(simplify(goal(Op::IsInteger, {logical(0, I32)})).isLiteral());
  EXPECT_EQ(simplify(goal(Op::IsNonvar, {tree("f", {A})})), True);
  EXPECT_FALSE(simplify(goal(Op::IsGround, {tree("f", {A})})).isLiteral());
  EXPECT_EQ(simplify(goal(Op::IsAtom, {tree("a")})), True);
  EXPECT_EQ(simplify(goal(Op::IsAtom, {tree("[]")})), False);
}

TEST_F(Simplifying, CountsOnlyTheFaultsThatARunWouldMeet) {
  const Term Faulty = gt(num(1) / num(0), num(0));
  simplify(goal(Op::Or, {lt(num(0), num(1)), Faulty}));
  EXPECT_EQ(Logic.simplifier().undefinedResults(), 0U);
  simplify(goal(Op::Or, {lt(num(1), num(0)), Faulty}));
  EXPECT_EQ(Logic.simplifier().undefinedResults(), 1U);
}

TEST_F(Simplifying, ExpandsAFunctionOnce) {
  const auto Call = [](const Term &Arg) { return Term::call("f", I32, {Arg}); };
  Source.Functions.push_back(
      {"f", Term::operation(Op::Ite, I32, {lt(X, num(1)), num(7), Call(X)}), {}});
  EXPECT_EQ(simplify(Call(num(0))), num(7));
  EXPECT_NE(simplify(Call(num(1))), Call(num(1)));
  EXPECT_EQ(withoutUntranslatedMark(simplify(Call(num(1)))), Call(num(1)));
}

TEST_F(Simplifying, RunsNoFunctionOnAZeroWhoseSignIsLost) {
  struct Sign : SourceEvaluator {
    Term call(const Term &Call) const override {
      return Term::boolean(Call.arg(0).floatValue() < 0);
    }
  };
  Source.FrontEnd.Evaluator = std::make_shared<Sign>();
  const Term Negative = Term::call("signbit", Type::boolean(), {op(Op::Neg, {bound(0, F64)})});
  EXPECT_EQ(simplify(Negative, {real(1)}), True);
  EXPECT_FALSE(simplify(Negative, {real(0)}).isLiteral());
}

TEST_F(Simplifying, StopsAtALargeTerm) {
  const Term Wide = tree("f", Terms(MaxTermSize - 1, logical(0)));
  EXPECT_EQ(limitOf([&] { substitute(Wide, {tree("a")}); }), "none");
  EXPECT_EQ(limitOf([&] { substitute(Wide, {tree("g", {A})}); }), "term-size");
}

} // namespace chrconf::test
