// Bit operations: their normal form, and what the solver knows of them.
#include "Generator.h"
#include "Oracle.h"
#include "Support.h"

namespace chrconf::test {

namespace {

Term operator&(const Term &L, const Term &R) { return op(Op::BitAnd, {L, R}); }
Term operator|(const Term &L, const Term &R) { return op(Op::BitOr, {L, R}); }
Term operator^(const Term &L, const Term &R) { return op(Op::BitXor, {L, R}); }
Term operator~(const Term &T) { return op(Op::BitNot, {T}); }
Term shiftedBy(const Term &L, const Term &R) { return op(Op::ShiftLeft, {L, R}); }

class Bits : public WithTheory, public testing::WithParamInterface<Type> {
protected:
  Term n(Int Value) const { return num(Ty.wrap(Value), Ty); }

  Term expression(unsigned Depth) {
    if (Depth == 0 || Dice() % 5 == 0) {
      const Term Leaves[] = {D, E, D, E, D, E, n(1), n(-1), n(6), n(-4), n(100), n(0)};
      return Leaves[Dice() % std::size(Leaves)];
    }
    constexpr Op Codes[] = {Op::BitAnd, Op::BitOr,  Op::BitXor,    Op::BitAnd,     Op::BitOr,
                            Op::BitXor, Op::BitNot, Op::ShiftLeft, Op::ShiftRight, Op::PopCount,
                            Op::Add,    Op::Sub,    Op::Min,       Op::Div,        Op::Rem};
    const Op Code = Codes[Dice() % std::size(Codes)];
    Terms Args = {expression(Depth - 1)};
    if (infoOf(Code).Arity == 2)
      Args.push_back(hasTrait(Code, OpTrait::Divides) ? n(4) : expression(Depth - 1));
    return Term::operation(Code, Ty, std::move(Args));
  }

  Term comparison() {
    constexpr Op Codes[] = {Op::Eq, Op::Eq, Op::Ne, Op::Lt, Op::Le};
    const Op Code = Codes[Dice() % std::size(Codes)];
    const Term Left = expression(3);
    return op(Code, {Left, expression(1)});
  }

  /// A small value, or one with a few bits flipped anywhere in the type.
  Term value() {
    Int Value = static_cast<Int>(Dice() % 16) - 4;
    for (unsigned Flips = Dice() % 2 * 3; Flips > 0; --Flips)
      Value ^= Int{1} << (Dice() % (Ty.Bits == 0 ? 100U : Ty.Bits));
    return n(Value);
  }

  const Type Ty = GetParam();
  const Term D = bound(0, Ty);
  const Term E = bound(1, Ty);
  const Term F = bound(2, Ty);
  std::mt19937 Dice{static_cast<unsigned>(testing::GTEST_FLAG(random_seed))};
};

TEST_P(Bits, EqualFunctionsHaveOneNormalForm) {
  EXPECT_EQ(simplify((D & E) & F), simplify(D & (F & E)));
  EXPECT_EQ(simplify(~(D | E)), simplify(~E & ~D));
  EXPECT_EQ(simplify(D & (E | F)), simplify((F & D) | (D & E)));
  EXPECT_EQ(simplify((D | n(5)) & n(6)), simplify((D & n(2)) | n(4)));
  EXPECT_EQ(simplify((D ^ E) ^ D), E);
  EXPECT_EQ(simplify(D & (n(-1) - D)), n(0));
  EXPECT_NE(simplify((D & E) | F), simplify(D & (E | F)));
}

TEST_P(Bits, InclusionIsAPartialOrder) {
  EXPECT_TRUE(entails({eq(D & E, D), eq(E & F, E)}, eq(D & F, D)));
  EXPECT_TRUE(entails({eq(D & E, D), eq(D | E, D)}, eq(D, E)));
  EXPECT_TRUE(entails({eq(D & E, n(0))}, eq(D & (E & F), n(0))));
  EXPECT_FALSE(entails({eq(D & E, D), eq(E & F, F)}, eq(D & F, D)));
}

TEST_P(Bits, MeetArithmetic) {
  EXPECT_TRUE(entails({ge(D, n(0)), ne(D & E, D)}, lt(D & E, D)));
  EXPECT_EQ(entails({}, le(D & E, D)), !Ty.Signed);
  EXPECT_TRUE(entails({eq(D & E, n(0))}, eq(D + E, D | E)));
  EXPECT_TRUE(entails({eq(D & n(1), n(1))}, ne(op(Op::Mod, {D, n(2)}), n(0))));
}

TEST_P(Bits, AShiftedOneIsASingleBit) {
  const Term Bit = shiftedBy(n(1), F);
  const Terms InRange = {ge(F, n(0)), lt(F, n(7)), ne(D & Bit, n(0)), ne(E & Bit, n(0))};
  EXPECT_TRUE(entails(InRange, ne(D & E, n(0))));
  EXPECT_FALSE(entails(InRange, eq(D, E)));
}

TEST_P(Bits, TheHighBitsOfAnUnboundedIntegerAreFree) {
  Terms Disjoint;
  for (const Term &V : {D, E, F})
    Disjoint.insert(Disjoint.end(), {gt(V, n(0)), eq(V & n(255), n(0))});
  Disjoint.insert(Disjoint.end(), {eq(D & E, n(0)), eq(E & F, n(0)), eq(D & F, n(0))});
  EXPECT_EQ(contradict(Disjoint), Ty.Bits == 8);
}

/// Each set of conditions is made to hold of known values, of which the theory is not told.
TEST_P(Bits, NoSolvableConditionsContradict) {
  unsigned Checked = 0;
  for (unsigned Round = 0; Round < 150 && !HasFailure(); ++Round) {
    const Terms Values = {value(), value()};
    Terms Facts;
    for (unsigned Count = 0; Count < 4; ++Count)
      if (const Term Drawn = comparison(); const Term Truth = evaluate(Drawn, Values).Value)
        Facts.push_back(Truth.isTrue() ? Drawn : negation(Drawn));
    Budget::withinSize([&] {
      EXPECT_FALSE(contradict(Facts)) << dump(Facts) << " at " << dump(Values);
      for (const Term &Fact : Facts)
        EXPECT_NE(evaluate(simplify(Fact), Values, Overflow::Ignored).Value, False) << dump(Fact);
      Facts.insert(Facts.end(), {same(D, Values[0]), same(E, Values[1])});
      EXPECT_NE(Arithmetic.check(Facts, Work), Solver::Answer::Unsatisfiable) << dump(Facts);
      ++Checked;
    });
  }
  EXPECT_GT(Checked, 100U);
}

/// With its variables held to values, a condition in a bounded type has no other truth value.
TEST_P(Bits, TheSolverRefutesWhatIsFalse) {
  unsigned Checked = 0;
  for (unsigned Round = 0; Round < 150 && Ty.Bits != 0; ++Round) {
    const Terms Values = {value(), value()};
    const Term Drawn = comparison();
    const Term Truth = evaluate(Drawn, Values).Value;
    if (!Truth)
      continue;
    ++Checked;
    const Terms Facts = {Truth.isTrue() ? negation(Drawn) : Drawn, same(D ^ Values[0], n(0)),
                         same(E, Values[1])};
    EXPECT_EQ(Arithmetic.check(Facts, Work), Solver::Answer::Unsatisfiable) << dump(Facts);
  }
  EXPECT_TRUE(Checked > 50 || Ty.Bits == 0);
}

INSTANTIATE_TEST_SUITE_P(Types, Bits, testing::Values(U8, I32, U32, I64, U64, Whole),
                         [](const testing::TestParamInfo<Type> &Info) {
                           return (Info.param.Signed ? "i" : "u") + std::to_string(Info.param.Bits);
                         });

using HardBits = WithTheory;

/// That two counts of bits agree is too hard for a SAT solver.
TEST_F(HardBits, EndWithTheBudget) {
  const Term D = bound(0, U64);
  const Term E = bound(1, U64);
  const auto Count = [](const Term &T) { return op(Op::PopCount, {T}); };
  const uint64_t Before = Work.spent();
  EXPECT_EQ(Arithmetic.check({ne(Count(D & E) + Count(D | E), Count(D) + Count(E))}, Work),
            Solver::Answer::GaveUp);
  EXPECT_LT(Work.spent() - Before, 5'000'000U);
}

} // namespace

} // namespace chrconf::test
