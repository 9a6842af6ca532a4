// Encoder, Solver, Theory and Falsify: the questions that may reach Z3.
#include "Support.h"
#include "theory/Falsify.h"

namespace chrconf::test {

class Encoding : public WithTheory {
protected:
  /// Asks the solver alone, with no rewriting.
  bool refuted(const Terms &Conditions) {
    return Arithmetic.check(Conditions, Work) == Solver::Answer::Unsatisfiable;
  }
};

TEST_F(Encoding, BoundsAVariableByItsType) {
  EXPECT_TRUE(refuted({gt(bound(0, I8), num(127))}));
  EXPECT_FALSE(refuted({gt(bound(0, I8), num(126))}));
  EXPECT_TRUE(refuted({lt(bound(0, U8), num(0))}));
  EXPECT_FALSE(refuted({lt(bound(0, I8), num(-127))}));
}

TEST_F(Encoding, WrapsUnsignedArithmeticAndCasts) {
  const Term U = bound(0, U32);
  EXPECT_TRUE(refuted({lt(X + num(1), X)}));
  EXPECT_FALSE(refuted({lt(U + num(1, U32), U)}));
  EXPECT_TRUE(refuted({eq(X, num(200)), ne(cast(I8, X), num(-56))}));
  EXPECT_FALSE(refuted({eq(X, num(200)), ne(cast(U8, X), num(-56))}));
}

TEST_F(Encoding, RoundsEachDivisionItsOwnWay) {
  struct Row {
    Op Code;
    int Dividend, Divisor, Result;
  };
  for (const auto &[Code, Dividend, Divisor, Result] :
       {Row{Op::Div, -7, 2, -3}, Row{Op::Div, -7, -2, 3}, Row{Op::Rem, -7, -2, -1},
        Row{Op::Rem, 7, -2, 1}, Row{Op::FloorDiv, -7, 2, -4}, Row{Op::FloorDiv, 7, -2, -4},
        Row{Op::Mod, -7, 2, 1}, Row{Op::Mod, 7, -2, -1}, Row{Op::Mod, 6, -2, 0}}) {
    for (const Term &By : {Y, num(Divisor)}) {
      const Term Given = allOf({eq(X, num(Dividend)), eq(Y, num(Divisor))});
      EXPECT_TRUE(refuted({Given, ne(op(Code, {X, By}), num(Result))})) << Result;
      EXPECT_FALSE(refuted({Given, eq(op(Code, {X, By}), num(Result))})) << Result;
    }
  }
}

TEST_F(Encoding, ConcludesNothingFromAZeroDivisor) {
  EXPECT_FALSE(refuted({eq(Y, num(0)), eq(X / Y, num(5)), eq(X % Y, num(-9))}));
  EXPECT_TRUE(refuted({eq(Y, num(1)), eq(X / Y, num(5)), eq(X % Y, num(-9))}));
}

TEST_F(Encoding, KnowsSomeLawsOfProductsAndRemainders) {
  EXPECT_TRUE(refuted({lt(X * X, num(0))}));
  EXPECT_FALSE(refuted({lt(X * Y, num(0))}));
  const Term Chain = allOf({gt(Y, num(0)), gt(Z, num(0)), eq(X % Y, num(0)), eq(Y % Z, num(0))});
  EXPECT_TRUE(refuted({Chain, ne(X % Z, num(0))}));
  EXPECT_FALSE(refuted({Chain, ne(Z % Y, num(0))}));
}

TEST_F(Encoding, KeepsNanOutOfEveryOrder) {
  EXPECT_TRUE(refuted({lt(P, Q), ge(P, Q)}));
  EXPECT_FALSE(refuted({negation(lt(P, Q)), negation(ge(P, Q))}));
  EXPECT_FALSE(refuted({same(P, Q), ne(P, Q)}));
  EXPECT_TRUE(refuted({eq(P, Q), negation(same(P, Q))}));
  EXPECT_FALSE(refuted({eq(P + real(1), P)}));
}

TEST_F(Encoding, ConvertsAnIntegerExactlyOnlyIfTheFloatIsWideEnough) {
  EXPECT_TRUE(refuted({lt(X, Y), eq(cast(F64, X), cast(F64, Y))}));
  EXPECT_FALSE(refuted({lt(X, Y), eq(cast(F32, X), cast(F32, Y))}));
}

TEST_F(Encoding, TellsAnIntegerFromAnEqualFloat) {
  const Term M = bound(0, Number);
  const Term N = bound(1, Number);
  EXPECT_FALSE(refuted({eq(M, N), negation(same(M, N))}));
  EXPECT_TRUE(refuted({same(M, num(1)), same(M, real(1))}));
  EXPECT_FALSE(refuted({eq(M, N), ne(Term::call("f", I32, {M}), Term::call("f", I32, {N}))}));
  EXPECT_TRUE(refuted({eq(X, Y), ne(Term::call("f", I32, {X}), Term::call("f", I32, {Y}))}));
}

TEST_F(Encoding, OrdersStringsButNotUsersValues) {
  const Term S = bound(0, Type::string());
  EXPECT_TRUE(refuted({lt(S, Term::string("a")), gt(S, Term::string("b"))}));
  EXPECT_FALSE(refuted({lt(S, Term::string("b")), gt(S, Term::string("a"))}));
  const Term First = bound(0, Type::opaque("point"));
  const Term Second = bound(1, Type::opaque("point"));
  EXPECT_FALSE(refuted({lt(First, Second), lt(Second, First)}));
  EXPECT_TRUE(refuted({eq(First, Second), ne(Second, First)}));
}

using Solving = WithTheory;

TEST_F(Solving, GivesAModelAndForgetsTheQuestion) {
  Bindings Model;
  EXPECT_EQ(Arithmetic.check({eq(X + Y, num(-5)), eq(X - Y, num(9))}, Work, &Model),
            Solver::Answer::Possible);
  EXPECT_THAT(Model, ElementsAre(num(2), num(-7)));
  EXPECT_EQ(Arithmetic.check({gt(X, num(2))}, Work), Solver::Answer::Possible);
  EXPECT_EQ(Arithmetic.calls(), 2U);
}

TEST_F(Solving, ShowsNothingOnceItsEffortIsSpent) {
  const Terms Cycle = {lt(X, Y), lt(Y, Z), lt(Z, X)};
  Solver Weak(1);
  Theory Hasty(Source, Weak, Work);
  EXPECT_FALSE(Hasty.isUnsatisfiable(Cycle));
  EXPECT_EQ(Hasty.timesGivenUp(), 1U);
  EXPECT_TRUE(Logic.isUnsatisfiable(Cycle));
  EXPECT_EQ(Logic.timesGivenUp(), 0U);
  Budget Little(10);
  EXPECT_EQ(limitOf([&] { Arithmetic.check(Cycle, Little); }), "work");
}

using Entailment = WithTheory;

TEST_F(Entailment, FollowsAnOrder) {
  EXPECT_TRUE(entails({lt(X, Y), lt(Y, Z)}, lt(X + num(1), Z)));
  EXPECT_FALSE(entails({lt(X, Y), lt(Y, Z)}, lt(X + num(2), Z)));
  EXPECT_TRUE(entails({le(X, Y), le(Y, X)}, same(X, Y)));
  EXPECT_TRUE(entails({}, anyOf({lt(X, Y), ge(X, Y)})));
  EXPECT_FALSE(entails({}, anyOf({lt(P, Q), ge(P, Q)})));
}

TEST_F(Entailment, TakesTermsForApartOnlyIfTheyCannotBeUnified) {
  EXPECT_TRUE(entails({apart(A, B)}, apart(tree("f", {B}), tree("f", {A}))));
  EXPECT_FALSE(entails({apart(A, B)}, apart(A, C)));
  EXPECT_TRUE(entails({}, apart(tree("f", {A, A}), tree("f", {tree("a"), tree("b")}))));
  EXPECT_FALSE(entails({}, apart(tree("f", {A, B}), tree("f", {tree("a"), tree("b")}))));
  EXPECT_FALSE(entails({}, anyOf({same(A, B), apart(A, B)})));
}

TEST_F(Entailment, CountsTheValuesOfASmallType) {
  const auto Distinct = [](const Type &Ty) {
    return Terms{ne(bound(0, Ty), bound(1, Ty)), ne(bound(1, Ty), bound(2, Ty)),
                 ne(bound(0, Ty), bound(2, Ty))};
  };
  EXPECT_TRUE(contradict(Distinct(Type::integer(1, false))));
  EXPECT_FALSE(contradict(Distinct(Type::integer(2, false))));
}

TEST_F(Entailment, RemembersAnAnswerWithTheTypesOfItsVariables) {
  EXPECT_TRUE(Logic.isUnsatisfiable({Term::operation(Op::Gt, I32, {bound(0, I8), num(127)})}));
  EXPECT_TRUE(Logic.isUnsatisfiable({Term::operation(Op::Gt, I32, {bound(0, I8), num(127)})}));
  EXPECT_EQ(Arithmetic.calls(), 1U);
  EXPECT_FALSE(Logic.isUnsatisfiable({Term::operation(Op::Gt, I32, {bound(0, U8), num(127)})}));
}

TEST_F(Entailment, IsDeniedOnlyWhereAGuardCanBeFalse) {
  const Term N = logical(0, I32);
  const Term Real = logical(0, F64);
  EXPECT_TRUE(isFalsifiable(lt(N, num(5)), {}, 8, Logic));
  EXPECT_FALSE(isFalsifiable(le(N, N), {}, 8, Logic));
  EXPECT_FALSE(isFalsifiable(ge(N * N, num(0)), {}, 8, Logic));
  EXPECT_TRUE(isFalsifiable(eq(Real, Real), {}, 8, Logic));
  EXPECT_TRUE(isFalsifiable(apart(A, B), {apart(A, C)}, 8, Logic));
  EXPECT_FALSE(isFalsifiable(apart(A, B), {apart(A, B)}, 8, Logic));
}

TEST_F(Entailment, LeavesTheSolverAloneForEasyQuestions) {
  EXPECT_FALSE(contradict({ne(X, Y), apart(A, B)}));
  EXPECT_TRUE(contradict({lt(X, num(0)), gt(X, num(5))}));
  EXPECT_FALSE(contradict({lt(X, Y)}));
  EXPECT_EQ(Arithmetic.calls(), 0U);
}

} // namespace chrconf::test
