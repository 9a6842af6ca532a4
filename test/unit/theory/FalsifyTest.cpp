// A guard is called falsifiable only if it is, and the usual ones that are get called so.
#include "theory/Falsify.h"
#include "Support.h"

namespace chrconf::test {

class Falsify : public WithTheory {
protected:
  bool falsifiable(const Term &Guard, const Terms &Constraints = {}) {
    return isFalsifiable(Guard, Constraints, Local.id(), Logic);
  }

  const Term M = logical(0, I32);
  const Term N = logical(1, I32);
  const Term Real = logical(2, F64);
  const Term Local = logical(9);
};

TEST_F(Falsify, ByValuesThatWereChecked) {
  EXPECT_TRUE(falsifiable(lt(M, N)));
  EXPECT_TRUE(falsifiable(ne(M, num(4711))));
  EXPECT_TRUE(falsifiable(ne(M * num(3) + num(1), num(3001))));
  EXPECT_FALSE(falsifiable(le(M, M)));
  EXPECT_FALSE(falsifiable(anyOf({lt(M, N), ge(M, N)})));
  EXPECT_FALSE(falsifiable(ge(M * M, num(0)))) << "only an overflow makes it false";
  EXPECT_FALSE(falsifiable(le(M, num(2147483647)))) << "no int is greater";
}

TEST_F(Falsify, ByNaNAndByAZeroDivisor) {
  EXPECT_TRUE(falsifiable(le(Real, Real)));
  EXPECT_TRUE(falsifiable(eq(num(7) / M, num(7) / M)));
}

TEST_F(Falsify, ByUnificationUnlessAConstraintForbidsIt) {
  EXPECT_TRUE(falsifiable(same(A, B)));
  EXPECT_TRUE(falsifiable(goal(Op::IsNonvar, {A})));
  EXPECT_TRUE(falsifiable(apart(A, B)));
  EXPECT_FALSE(falsifiable(apart(A, B), {apart(A, B)}));
  EXPECT_FALSE(falsifiable(ne(M, num(5)), {apart(M, num(5))}));
}

TEST_F(Falsify, NotByAValueForALocal) {
  EXPECT_TRUE(falsifiable(same(A, tree("f", {Local}))));
  EXPECT_TRUE(falsifiable(allOf({same(Local, M), gt(Local, num(0))})));
  EXPECT_FALSE(falsifiable(allOf({same(Local, M), ge(Local, M)})));
}

TEST_F(Falsify, NotByInventingTheValueOfAFunction) {
  EXPECT_FALSE(falsifiable(Term::call("f", Type::boolean(), {M})));
  EXPECT_TRUE(falsifiable(allOf({Term::call("f", Type::boolean(), {M}), gt(M, num(0))})));
}

} // namespace chrconf::test
