// Random terms, against every assignment of a few values to their variables. The draws are the same
// on each run; `--gtest_random_seed=N` gives others.
#include "Generator.h"
#include "Oracle.h"
#include "Support.h"
#include "theory/Bounds.h"
#include "theory/Clause.h"

namespace chrconf::test {

namespace {

struct Family {
  const char *Label;
  std::vector<Type> Types; ///< Of the variables.
};

void PrintTo(const Family &F, std::ostream *Out) { // NOLINT(readability-identifier-naming)
  *Out << F.Label;
}

class Property : public WithTheory, public testing::WithParamInterface<Family> {
protected:
  static Generator generator(bool Ground = true) {
    return {GetParam().Types, static_cast<unsigned>(testing::GTEST_FLAG(random_seed)), Ground};
  }

  /// Runs \p Round up to the first failure. A round that meets a limit says nothing.
  template <typename Fn>
  void repeat(unsigned Rounds, Fn Round) {
    for (; Rounds > 0 && !HasFailure(); --Rounds)
      Budget::withinSize(Round);
  }

  static Term conjunction(const Terms &Conditions) { return goal(Op::And, Conditions); }

  /// The value of a term that the theory made.
  static Term derived(const Term &T, const Terms &Values) {
    return evaluate(T, Values, Overflow::Ignored).Value;
  }

  /// Whether the variables of \p Parts have values of their types, which may have been narrowed.
  static bool suitTypes(const Terms &Parts, const Terms &Values) {
    return !anySubterm(conjunction(Parts), [&](const Term &T) {
      return T.isVariable() && !hasType(Values[T.id()], T.type());
    });
  }

  /// Whether \p Values is a solution of `Variables == Images` with \p Rest. Null if a value lacks.
  static Term isSolution(const Terms &Variables, const Terms &Images, Terms Rest,
                         const Terms &Values) {
    if (!suitTypes(Images, Values))
      return False;
    for (size_t I = 0; I < Variables.size(); ++I)
      Rest.push_back(same(Variables[I], Images[I]));
    return derived(conjunction(Rest), Values);
  }

  /// How many answers were definite, and so could have been wrong.
  unsigned Checked = 0;
};

TEST_P(Property, SimplifyingKeepsTheValue) {
  Generator Draw = generator();
  repeat(400, [&] {
    const Term Written = Draw.condition(3);
    for (const Term &Part :
         Written.args().empty() ? Terms{Written} : Terms{Written, Written.arg(0)}) {
      const Term Normal = simplify(Part);
      for (const Terms &Values : Draw.Assignments) {
        const Term Expected = evaluate(Part, Values).Value;
        const Term Found = Expected ? derived(Normal, Values) : Term();
        Checked += Found ? 1 : 0;
        ASSERT_TRUE(!Found || Found == Expected)
            << dump(Part) << " became " << dump(Normal) << ", which differs at " << dump(Values);
      }
    }
  });
  EXPECT_GT(Checked, 4000U);
}

TEST_P(Property, SubstitutingOneVariableAtATimeGivesTheValue) {
  Generator Draw = generator();
  repeat(2000, [&] {
    const Term Written = Draw.condition(3);
    const Terms &Values = Draw.Assignments[Draw.below(Draw.Assignments.size())];
    const Term Expected = evaluate(Written, Values).Value;
    Term Found = simplify(Written);
    for (auto Known = Values.begin(); Known++ != Values.end();)
      Found = simplify(Found, {Values.begin(), Known});
    // Folding declines to mix a float with a Prolog integer that no float holds exactly.
    const bool Declined = Draw.Variables[0].type() == Number && !Found.isLiteral();
    Checked += Expected && !Declined ? 1 : 0;
    EXPECT_TRUE(!Expected || Declined || Found == Expected)
        << dump(Written) << " gives " << dump(Found) << " at " << dump(Values);
  });
  EXPECT_GT(Checked, 500U);
}

TEST_P(Property, NegationAndDefinednessAreExact) {
  Generator Draw = generator();
  repeat(200, [&] {
    const Term Written = Draw.condition(2);
    const Term Denied = negation(Written);
    const Term Defined = definedness(Written);
    for (const Terms &Values : Draw.Assignments) {
      const auto [Truth, Why] = evaluate(Written, Values);
      if (Why == Meaning::Fault::Other)
        continue;
      ++Checked;
      const Term Found = derived(Defined, Values);
      ASSERT_TRUE(Truth ? Found == True : Found != True) << dump(Written) << dump(Values);
      ASSERT_TRUE(!Truth || derived(Denied, Values) == Term::boolean(Truth.isFalse()))
          << dump(Written) << dump(Values);
    }
  });
  EXPECT_GT(Checked, 1000U);
}

TEST_P(Property, AStoreHasTheSolutionsOfItsConditions) {
  for (const bool Ground : {true, false}) {
    Generator Draw = generator(Ground);
    repeat(200, [&] {
      const Terms Told = Draw.conditions(1 + Draw.below(3), Draw.below(3));
      BuiltinStore Solved = solve(Told);
      const Terms Images = Solved.failed() ? Terms() : Solved.resolve(Draw.Variables);
      Checked += Solved.failed() ? 1 : 0;
      for (const Terms &Values : Draw.Assignments) {
        const Term Expected = evaluate(conjunction(Told), Values).Value;
        const Term Found = Solved.failed()
                               ? False
                               : isSolution(Draw.Variables, Images, Solved.constraints(), Values);
        ASSERT_TRUE(!Expected || !Found || Found == Expected)
            << dump(Told) << " became " << dump(Images) << dump(Solved.constraints())
            << ", which differs at " << dump(Values);
      }
    });
  }
  EXPECT_GT(Checked, 40U);
}

TEST_P(Property, NoAssignmentContradictsAnEntailment) {
  Generator Draw = generator();
  repeat(300, [&] {
    const Terms Given = Draw.conditions(1 + Draw.below(2), Draw.below(2));
    const Term Conclusion = Draw.condition(Draw.below(3));
    if (contradict(Given) || !entails(Given, Conclusion))
      return;
    ++Checked;
    for (const Terms &Values : Draw.Assignments)
      ASSERT_FALSE(evaluate(conjunction(Given), Values).Value == True &&
                   evaluate(Conclusion, Values).Value == False)
          << dump(Given) << " does not entail " << dump(Conclusion) << " at " << dump(Values);
  });
  EXPECT_GT(Checked, 15U);
}

/// Each variable is held to its value, so a single wrong operator in the translation shows.
TEST_P(Property, TheSolverRefutesNoSolution) {
  Generator Draw = generator();
  repeat(300, [&] {
    const Term Written = Draw.condition(2);
    const Terms &Values = Draw.Assignments[Draw.below(Draw.Assignments.size())];
    const Term Truth = evaluate(Written, Values).Value;
    if (!Truth)
      return;
    Terms Facts = {simplify(Truth.isTrue() ? Written : negation(Written))};
    for (const Term &Variable : Draw.Variables)
      Facts.push_back(same(Variable, Values[Variable.id()]));
    ++Checked;
    EXPECT_FALSE(boundsContradict(Facts)) << dump(Facts);
    EXPECT_NE(Arithmetic.check(Facts, Work), Solver::Answer::Unsatisfiable) << dump(Facts);
  });
  EXPECT_GT(Checked, 100U);
}

TEST_P(Property, ARuleFiresJustWhereOneOfItsClausesDoes) {
  Generator Draw = generator();
  repeat(120, [&] {
    const Rule Written{.Removed = {tree("p", Draw.Variables)},
                       .Guard = conjunction(Draw.conditions(1 + Draw.below(2), 2))};
    const std::vector<Clause> Clauses = clausesOf(Written, 0, Logic);
    for (const Terms &Values : Draw.Assignments) {
      const auto [Truth, Why] = evaluate(Written.Guard, Values);
      bool Fires = false;
      bool MayFire = false;
      for (const Clause &Way : Clauses) {
        const Term Found = isSolution(Draw.Variables, Way.Heads[0].args(), Way.Guard, Values);
        Fires |= Found == True && !Way.Unmodelled;
        MayFire |= Found != False;
      }
      Checked += Fires ? 1 : 0;
      ASSERT_TRUE(Why == Meaning::Fault::Other || (Truth == True ? MayFire : !Fires))
          << dump(Written.Guard) << " at " << dump(Values);
    }
  });
  EXPECT_GT(Checked, 200U);
}

INSTANTIATE_TEST_SUITE_P(
    Types, Property,
    testing::Values(Family{"Signed", {I32, I32}}, Family{"Unsigned", {U32, U64}},
                    Family{"Widths", {I32, I64}}, Family{"Signs", {I32, U32}},
                    Family{"Small", {I8, U8, Type::boolean()}}, Family{"Doubles", {F64, F64}},
                    Family{"Floats", {F32, F64}}, Family{"IntegersAndFloats", {I32, F64}},
                    Family{"Unbounded", {Whole, Whole}}, Family{"Numbers", {Number, Whole}},
                    Family{"Strings", {Type::string(), Type::string()}},
                    Family{"Trees", {Type::term(), Type::term()}},
                    Family{"TreesAndIntegers", {Type::term(), I8}}),
    testing::PrintToStringParamName());

} // namespace

} // namespace chrconf::test
