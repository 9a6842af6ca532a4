#include "Support.h"

namespace chrconf::test {

using Storing = WithTheory;

TEST_F(Storing, UnifiesWithTheOccursCheck) {
  const Term FirstOfB = same(A, tree("f", {B}));
  EXPECT_EQ(solve({FirstOfB, same(B, tree("g", {C}))}).resolve(A), tree("f", {tree("g", {C})}));
  EXPECT_TRUE(contradict({FirstOfB, same(B, tree("g", {A}))}));
}

TEST_F(Storing, LetsTheOlderVariableStandForBoth) {
  EXPECT_THAT(solve({same(A, B), same(B, C)}).resolve(Terms{A, B, C}), ElementsAre(A, A, A));
  EXPECT_THAT(solve({same(C, B), same(C, A)}).resolve(Terms{A, B, C}), ElementsAre(A, A, A));
}

TEST_F(Storing, GivesUnifiedVariablesTheValuesThatTheyShare) {
  const auto Shared = [this](const Type &First, const Type &Second) {
    return solve({same(logical(0, First), logical(1, Second))}).resolve(logical(1, Second));
  };
  EXPECT_EQ(Shared(Type::term(), I32).type(), I32);
  EXPECT_EQ(Shared(I64, U32).type(), U32);
  EXPECT_EQ(Shared(U32, I32).type(), Type::integer(31, false));
  EXPECT_EQ(Shared(Number, Whole).type(), Whole);
  EXPECT_EQ(Shared(Type::integer(1), U8), num(0));
  EXPECT_TRUE(contradict({same(X, P)}));
}

TEST_F(Storing, BindsAVariableOnlyToAValueOfItsType) {
  const Term Small = logical(8, I8);
  EXPECT_FALSE(contradict({same(A, Small), same(A, num(127, I64))}));
  EXPECT_TRUE(contradict({same(A, Small), same(A, num(128, I64))}));
  EXPECT_TRUE(contradict({same(A, Small), same(A, tree("a"))}));
  EXPECT_FALSE(contradict({same(Small, X + Y), ge(X + Y, num(127))}));
  EXPECT_TRUE(contradict({same(Small, X + Y), ge(X + Y, num(128))}));
  EXPECT_FALSE(contradict({same(Small, X + Y), le(X + Y, num(-128))}));
  EXPECT_TRUE(contradict({same(Small, X + Y), le(X + Y, num(-129))}));
}

TEST_F(Storing, MakesThePartsOfAGroundTermGround) {
  EXPECT_TRUE(solve({same(bound(0, Type::term()), tree("f", {A}))}).resolve(A).isGround());
  EXPECT_FALSE(solve({same(B, tree("f", {A}))}).resolve(A).isGround());
  EXPECT_TRUE(solve({goal(Op::IsInteger, {A})}).resolve(A).isGround());
}

TEST_F(Storing, BindsABooleanThatIsTold) {
  const Term Flag = bound(0, Type::boolean());
  EXPECT_EQ(solve({Flag}).resolve(Flag), True);
  EXPECT_EQ(solve({negation(Flag)}).resolve(Flag), False);
}

TEST_F(Storing, BringsLaterBindingsToEarlierConstraints) {
  EXPECT_THAT(solve({apart(A, B), same(A, tree("a"))}).constraints(), SizeIs(1));
  EXPECT_THAT(solve({apart(A, B), same(A, tree("a")), same(B, tree("b"))}).constraints(),
              IsEmpty());
  EXPECT_TRUE(contradict({apart(A, B), same(A, C), same(B, C)}));
}

TEST_F(Storing, BindsNothingForNumbersThatAreMerelyEqual) {
  const Term N = bound(0, Number);
  EXPECT_EQ(solve({eq(X, num(1))}).resolve(X), num(1));
  EXPECT_EQ(solve({eq(N, num(1))}).resolve(N), N);
  EXPECT_FALSE(contradict({eq(N, num(1)), same(N, real(1))}));
}

} // namespace chrconf::test
