// Fold, Polynomial and Bounds: the arithmetic that needs no solver.
#include "ir/Arithmetic.h"
#include "Generator.h"
#include "Oracle.h"
#include "Support.h"
#include "theory/Bounds.h"
#include "theory/Fold.h"
#include "theory/Polynomial.h"

#include <set>

namespace chrconf::test {

namespace {

Term folded(Op Code, const Terms &Args) { return fold(Code, Args[0].type(), Args).Value; }

void expectFoldsAsItRuns(Op Code, const Type &Domain, const Terms &Args) {
  const Term Written = Term::operation(Code, Domain, Args);
  const Term Expected = evaluate(Written, {}).Value;
  Budget::withinSize([&] {
    const Folded Found = fold(Code, Domain, Args);
    EXPECT_EQ(Found.Defined ? Found.Value : Term(), Expected) << dump(Written);
  });
}

/// Whether the exact result of \p Code is outside the 8-bit type \p Ty for some operands within it.
bool leaves(Op Code, const Type &Ty) {
  for (Int A = 0; A < 256; ++A)
    for (Int B = 0; B < (Code == Op::FloorDiv || Code == Op::ShiftRight ? 128 : 256); ++B)
      if (!Ty.fits(computeOnIntegers(Code, Ty.wrap(A), Ty.wrap(B)).value_or(0)))
        return true;
  return false;
}

TEST(Operators, TraitsAgreeWithTheMeaning) {
  for (const OpInfo &Row : OpInfo::All) {
    if (!isArithmetic(Row.Code))
      continue;
    SCOPED_TRACE(Row.Stored);
    EXPECT_EQ(hasTrait(Row.Code, OpTrait::Overflows), leaves(Row.Code, Type::integer(8)));
    EXPECT_EQ(hasTrait(Row.Code, OpTrait::Wraps), leaves(Row.Code, Type::integer(8, false)));
    EXPECT_EQ(hasTrait(Row.Code, OpTrait::IntegersOnly), !computeOnFloats(Row.Code, 3.0, 2.0));
  }
}

TEST(Operators, StoredNamesDiffer) {
  std::set<std::string> Taken = {"variable", "ground", "literal", "compound"};
  for (const OpInfo &Row : OpInfo::All)
    EXPECT_TRUE(Taken.insert(Row.Stored).second) << Row.Stored;
}

TEST(Fold, AgreesWithTheMachineOnEveryOperator) {
  for (const Type &Domain : {I32, I64, U32, U64, Whole, F32, F64, Number, Type::string()}) {
    std::vector<Op> Codes = operatorsOf(Domain);
    Codes.insert(Codes.end(), {Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge});
    for (const Op Code : Codes)
      for (const Term &L : valuesOf(Domain))
        for (const Term &R : valuesOf(Domain))
          expectFoldsAsItRuns(Code, Domain, infoOf(Code).Arity == 1 ? Terms{L} : Terms{L, R});
  }
}

TEST(Fold, AgreesWithTheMachineOnEveryConversion) {
  const std::vector<Type> Types = {Type::boolean(), I8, U8, I32, U32, I64, U64, F32, F64};
  for (const Type &From : Types)
    for (const Type &To : Types)
      for (const Term &Value : valuesOf(From))
        expectFoldsAsItRuns(Op::Cast, To, {Value});
}

TEST(Fold, TruncatesOrFloorsAQuotient) {
  EXPECT_EQ(folded(Op::Div, {num(-7), num(2)}), num(-3));
  EXPECT_EQ(folded(Op::FloorDiv, {num(-7), num(2)}), num(-4));
  EXPECT_EQ(folded(Op::Rem, {num(7), num(-2)}), num(1));
  EXPECT_EQ(folded(Op::Mod, {num(7), num(-2)}), num(-1));
  EXPECT_EQ(folded(Op::Mod, {num(6), num(-2)}), num(0));
  EXPECT_FALSE(folded(Op::Mod, {num(6), num(0)}));
}

TEST(Fold, MarksASignedOverflowAndWrapsAnUnsignedOne) {
  EXPECT_TRUE(fold(Op::Add, I32, {num(INT32_MAX - 1), num(1)}).Defined);
  EXPECT_FALSE(fold(Op::Add, I32, {num(INT32_MAX), num(1)}).Defined);
  EXPECT_FALSE(fold(Op::Rem, I32, {num(INT32_MIN), num(-1)}).Defined);
  EXPECT_EQ(folded(Op::Sub, {num(0, U32), num(1, U32)}), num(UINT32_MAX));
}

TEST(Fold, KeepsPrologToIntegersWhileItCan) {
  EXPECT_EQ(fold(Op::Div, Number, {num(6), num(2)}).Value, num(3));
  EXPECT_EQ(fold(Op::Div, Number, {num(7), num(2)}).Value, real(3.5));
  EXPECT_FALSE(fold(Op::Mul, Number, {real(1e200), real(1e200)}).Value);
  EXPECT_EQ(folded(Op::Mul, {real(1e200), real(1e200)}), real(Infinity));
}

Term normal(const Term &T) { return Polynomial(T, T.type()).toTerm(); }

TEST(Polynomial, GivesEqualSumsOneForm) {
  EXPECT_EQ(normal((X + Y) * (X - Y)), normal(X * X - Y * Y));
  EXPECT_NE(normal((X + Y) * (X + Y)), normal(X * X + Y * Y));
  EXPECT_EQ(normal(X + num(3) - X), num(3));
  EXPECT_NE(normal(X / num(2) * num(2)), X);
}

TEST(Polynomial, WrapsOnlyInAnUnsignedDomain) {
  const Term U = bound(0, U32);
  EXPECT_EQ(normal(U * num(65536, U32) * num(65536, U32)), num(0));
  EXPECT_FALSE(Polynomial(X * num(65536) * num(65536), I32).isConstant());
  EXPECT_TRUE(Polynomial(U + num(1, U32) - U, U32).isConstant());
  EXPECT_FALSE(Polynomial(U + num(1, U32) - U, U64).isConstant());
}

TEST(Polynomial, StopsAtItsLimits) {
  EXPECT_EQ(computeIn(Whole, Op::Mul, Int{1} << 62U, Int{1} << 62U), Int{1} << 124U);
  EXPECT_EQ(limitOf([] { computeIn(Whole, Op::Mul, Int{1} << 63U, Int{1} << 62U); }),
            "integer-size");
  EXPECT_EQ(limitOf([] { computeIn(Whole, Op::Add, Int{1} << 124U, Int{1} << 124U); }),
            "integer-size");
  Term Sum = X;
  for (VarId Id = 1; Id < 8; ++Id)
    Sum = Sum + bound(Id, I32);
  EXPECT_THAT(Polynomial(Sum * Sum, I32).monomials(), SizeIs(36));
  EXPECT_THAT(Polynomial(Sum * (Sum + num(1)), I32).monomials(), SizeIs(1));
}

TEST(Bounds, FindJustTheEmptyIntervals) {
  const auto Limits = [] {
    Terms All;
    for (const Op Code : {Op::Lt, Op::Le, Op::Gt, Op::Ge})
      for (const int Limit : {0, 1, 2})
        All.insert(All.end(), {op(Code, {X, num(Limit)}), op(Code, {num(Limit), X})});
    return All;
  }();
  for (const Term &First : Limits) {
    for (const Term &Second : Limits) {
      bool Solvable = false;
      for (int Value = -1; Value <= 3; ++Value)
        Solvable |= evaluate(goal(Op::And, {First, Second}), {num(Value)}).Value.isTrue();
      EXPECT_EQ(boundsContradict({First, Second}), !Solvable) << dump({First, Second});
    }
  }
}

TEST(Bounds, SpeakOnlyOfOneIntegerThatMustMeetThemAll) {
  EXPECT_TRUE(boundsContradict({allOf({gt(X, num(0)), lt(X, num(1))})}));
  EXPECT_FALSE(boundsContradict({anyOf({gt(X, num(0)), lt(X, num(1))})}));
  EXPECT_FALSE(boundsContradict({gt(X, num(0)), lt(Y, num(1))}));
  EXPECT_FALSE(boundsContradict({gt(P, real(0)), lt(P, real(1))}));
  EXPECT_FALSE(boundsContradict({gt(bound(0, Number), num(0)), lt(bound(0, Number), num(1))}));
}

} // namespace

} // namespace chrconf::test
