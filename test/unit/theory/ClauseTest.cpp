// Alternatives and Clause: from a rule as written to its normal form.
#include "theory/Clause.h"
#include "Support.h"
#include "theory/Alternatives.h"

namespace chrconf::test {

class Splitting : public WithTheory {
protected:
  static Rule rule(const Term &Guard, Terms Body = {}) {
    return {.Removed = {tree("p", {X, Y, A, B})}, .Guard = Guard, .Body = std::move(Body)};
  }
  std::vector<Alternative> alternatives(const Term &Guard, Terms Body = {}) {
    return alternativesOf(rule(Guard, std::move(Body)), Work);
  }
  std::vector<Clause> clauses(const Term &Guard, Terms Body = {}) {
    return clausesOf(rule(Guard, std::move(Body)), 0, Logic);
  }
  Clause clause(const Term &Guard, Terms Body = {}) {
    const std::vector<Clause> All = clauses(Guard, std::move(Body));
    EXPECT_THAT(All, SizeIs(1));
    return All.at(0);
  }
};

TEST_F(Splitting, KeepsADisjunctionWholeOnlyIfItIsAlwaysDecided) {
  EXPECT_THAT(alternatives(anyOf({lt(X, Y), gt(X, num(3))})), SizeIs(1));
  EXPECT_THAT(alternatives(anyOf({lt(X, Y), same(A, B)})), SizeIs(2));
  EXPECT_THAT(alternatives(anyOf({lt(X, Y), same(Z, X)})), SizeIs(2));
}

TEST_F(Splitting, ReachesADisjunctOnlyPastTheDivisionsBeforeIt) {
  const Term Divides = gt(X / Y, num(0));
  EXPECT_THAT(alternatives(anyOf({Divides, same(A, B)})).at(1).Guard,
              ElementsAre(ne(Y, num(0)), same(A, B)));
  EXPECT_THAT(alternatives(anyOf({same(A, B), Divides})).at(0).Guard, ElementsAre(same(A, B)));
}

TEST_F(Splitting, DropsNoDisjunctAfterADivisionOfATerm) {
  const Term OfAFunctor = same(A, tree("a"));
  const std::vector<Clause> Divided = clauses(anyOf({gt(num(1, I64) / A, num(0)), OfAFunctor}));
  ASSERT_THAT(Divided, SizeIs(2));
  EXPECT_TRUE(Divided[1].Unmodelled);
  const std::vector<Clause> Compared = clauses(anyOf({gt(A, num(0)), OfAFunctor}));
  ASSERT_THAT(Compared, SizeIs(2));
  EXPECT_FALSE(Compared[1].Unmodelled);
}

TEST_F(Splitting, GivesEachBranchOfABodyAClause) {
  const auto Branch = [](const Term &Test) { return goal(Op::If, {Test, tree("q"), tree("r")}); };
  const std::vector<Clause> Two = clauses(True, {Branch(lt(X, Y))});
  ASSERT_THAT(Two, SizeIs(2));
  EXPECT_THAT(Two[1].Guard, ElementsAre(ge(X, Y)));
  EXPECT_THAT(Two[1].Added, ElementsAre(tree("r")));
  const std::vector<Clause> Three = clauses(True, {Branch(lt(X / Y, num(0)))});
  ASSERT_THAT(Three, SizeIs(3));
  EXPECT_TRUE(Three[2].alwaysFails());
  EXPECT_FALSE(Three[1].alwaysFails());
}

TEST_F(Splitting, StopsAtTooManyAlternatives) {
  const auto Choices = [](size_t Count) {
    return goal(Op::And, Terms(Count, anyOf({same(A, B), apart(A, B)})));
  };
  EXPECT_THAT(alternatives(Choices(8)), SizeIs(256));
  EXPECT_EQ(limitOf([&] { alternatives(Choices(9)); }), "guard-size");
}

TEST_F(Splitting, SolvesEquationsIntoTheHeads) {
  const Clause Solved = clause(allOf({same(A, tree("f", {C})), lt(X, Y)}));
  EXPECT_THAT(Solved.Heads, ElementsAre(tree("p", {X, Y, tree("f", {C}), B})));
  EXPECT_THAT(Solved.Guard, ElementsAre(lt(X, Y)));
  EXPECT_THAT(clauses(allOf({lt(X, Y), le(Y, X)})), IsEmpty());
  EXPECT_THAT(clauses(allOf({le(X, Y), le(Y, X)})), SizeIs(1));
}

TEST_F(Splitting, KeepsTheDivisorOfADefinitionThatIsNotUsed) {
  const Term NonZero = simplify(ne(Y, num(0)));
  EXPECT_THAT(clause(same(Z, X / Y)).Guard, ElementsAre(NonZero));
  EXPECT_THAT(clause(True, {same(Z, X / Y)}).Goals, ElementsAre(NonZero));
  EXPECT_THAT(clause(True, {same(Z, X * Y)}).Goals, IsEmpty());
}

TEST_F(Splitting, ReplacesALocalOnlyByAValueOfItsType) {
  const auto Pass = [](const Term &Local) { return Terms{same(Local, X), tree("q", {Local})}; };
  EXPECT_THAT(clause(True, Pass(logical(8, I64))).Goals, IsEmpty());
  EXPECT_THAT(clause(True, Pass(logical(8, I8))).Goals, SizeIs(1));
}

TEST_F(Splitting, TakesAGuardsOperandForABoundInteger) {
  const Clause Typed = clause(gt(A, num(0)));
  EXPECT_TRUE(isBoundInteger(Typed.Heads[0].arg(2)));
  EXPECT_FALSE(isBoundInteger(Typed.Heads[0].arg(3)));
  EXPECT_TRUE(Typed.WaitsForOperands);
  EXPECT_FALSE(clause(gt(X, num(0))).WaitsForOperands);
}

TEST_F(Splitting, TakesNoOperandForAnIntegerThatMayBePassedOver) {
  const Term Either = anyOf({gt(A, num(0)), gt(B, num(0))});
  const Term Outside = anyOf({gt(A, num(5)), lt(A, num(0))});
  EXPECT_TRUE(clause(True, {Either}).Unmodelled);
  EXPECT_FALSE(clause(True, {Outside}).Unmodelled);
  EXPECT_TRUE(clause(same(Either, True)).Unmodelled);
  EXPECT_FALSE(clause(same(Outside, True)).Unmodelled);
  EXPECT_FALSE(clause(lt(A, B), {Either}).Unmodelled);
}

TEST_F(Splitting, NotesADisequalityThatMayWait) {
  EXPECT_TRUE(clause(True, {apart(A, B)}).WaitsForOperands);
  EXPECT_FALSE(clause(True, {apart(X, Y)}).WaitsForOperands);
  EXPECT_FALSE(clause(True, {same(A, B)}).WaitsForOperands);
}

TEST_F(Splitting, GivesUpOnADisjunctionThatMayBind) {
  EXPECT_TRUE(clause(True, {anyOf({same(A, B), lt(X, Y)})}).Unmodelled);
  EXPECT_FALSE(clause(True, {anyOf({same(X, Y), lt(X, Y)})}).Unmodelled);
}

TEST_F(Splitting, GivesUpOnAGuardThatABindingCanMakeFalse) {
  EXPECT_TRUE(clause(negation(goal(Op::IsInteger, {A}))).Unmodelled);
  EXPECT_FALSE(clause(goal(Op::IsInteger, {A})).Unmodelled);
  EXPECT_TRUE(clause(goal(Op::Foreign, {tree("var", {A})})).Unmodelled);
}

TEST_F(Splitting, PresumesAPrologOperandsTypeUnlessAGoalComesFirst) {
  const Term Sum = same(logical(8, Whole), Term::operation(Op::Add, Whole, {A, num(1)}));
  EXPECT_THAT(clause(True, {Sum}).Presumed, IsEmpty());
  Source.Language = Syntax::Prolog;
  EXPECT_THAT(clause(True, {Sum}).Presumed, ElementsAre(A));
  EXPECT_THAT(clause(True, {same(B, tree("a")), Sum}).Presumed, IsEmpty());
  EXPECT_THAT(clause(True, {tree("q", {A}), Sum}).Presumed, IsEmpty());
}

TEST_F(Splitting, ReadsAnInvariantAsARuleThatKeepsItsHeads) {
  const std::vector<Clause> Ways =
      clausesOf(Invariant{.Atoms = {tree("p", {A}), tree("p", {B})}, .Guard = same(A, B)}, Logic);
  ASSERT_THAT(Ways, SizeIs(1));
  EXPECT_TRUE(Ways[0].isPropagation());
  EXPECT_THAT(Ways[0].Heads, ElementsAre(tree("p", {A}), tree("p", {A})));
}

} // namespace chrconf::test
