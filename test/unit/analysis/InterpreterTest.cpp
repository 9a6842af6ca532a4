// One interpreter, under each semantics.
#include "analysis/run/Interpreter.h"
#include "analysis/ProgramAnalysis.h"
#include "unit/analysis/Checked.h"

namespace chrconf::test {
namespace {

class Interpreting : public testing::Test {
protected:
  static constexpr RuleId Copy = 0;
  static constexpr RuleId Renew = 1;

  template <Semantics S>
  size_t stepsOfCopy(const std::vector<Firing> &Before) {
    const Interpreter<S> Run(Subject.Refute.Applier);
    Configuration<S> Now(Query);
    for (const Firing &Step : Before)
      Now = Run.take(Now, Step).value();
    size_t Count = 0;
    Run.forEachStep(Now, Copy, [&Count](const Firing &, const auto &Next) {
      Count += Next ? 1 : 0;
      return true;
    });
    return Count;
  }

  template <Semantics S>
  bool replays(const std::vector<Firing> &Steps) {
    Namer Names(Query);
    return Interpreter<S>(Subject.Refute.Applier).replay(Query, Steps, Names).has_value();
  }

  Solver Arithmetic{1000};
  ProgramAnalysis Subject{parse("a/0, b/0", "a ==> b.\na <=> a."), {}, Arithmetic};
  State Query = State::initial({Term::compound("a"), Term::compound("a")}, {}, 0);
};

TEST_F(Interpreting, TheAbstractSemanticsMergesEqualAtomsAndPropagatesAgain) {
  EXPECT_EQ(stepsOfCopy<AbstractSemantics>({}), 1U);
  EXPECT_EQ(stepsOfCopy<AbstractSemantics>({{Copy, {0}}, {Copy, {1}}}), 1U);
  EXPECT_TRUE(replays<AbstractSemantics>({{Copy, {0}}, {Copy, {0}}}));
}

TEST_F(Interpreting, AHistoryAllowsEachTupleOnce) {
  EXPECT_EQ(stepsOfCopy<HistorySemantics>({}), 2U);
  EXPECT_EQ(stepsOfCopy<HistorySemantics>({{Copy, {0}}}), 1U);
  EXPECT_EQ(stepsOfCopy<HistorySemantics>({{Copy, {0}}, {Copy, {1}}}), 0U);
  EXPECT_TRUE(replays<HistorySemantics>({{Copy, {0}}, {Copy, {1}}}));
  EXPECT_FALSE(replays<HistorySemantics>({{Copy, {0}}, {Copy, {0}}}));
}

TEST_F(Interpreting, AnAtomThatIsAddedAgainHasNoHistory) {
  EXPECT_EQ(stepsOfCopy<HistorySemantics>({{Copy, {0}}, {Copy, {1}}, {Renew, {0}}}), 1U);
}

TEST(Shares, OfManyTasksAreMoreThanEvenButNoMoreThanIsLeft) {
  const Budget Work(1000);
  const Shares Plan({}, 0, Work);
  EXPECT_EQ(Plan.deepSearchStart(1).Units, 1000U);
  EXPECT_EQ(Plan.deepSearchStart(7).Units, 400U);
}

} // namespace
} // namespace chrconf::test
