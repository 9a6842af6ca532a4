// Each kind of evidence that two derivations never meet, and the cases that only look like one.
#include "unit/analysis/Checked.h"

namespace chrconf::test {
namespace {

using Evidence = Conflict::Evidence;

Evidence evidence(const std::string &Declarations, const std::string &Rules) {
  return Checked(Declarations, Rules).Conflicts.at(0).Why;
}

TEST(Evidence, TwoCyclesWithNoStateInCommon) {
  const std::string Fork = "s <=> a.\ns <=> c.\na <=> b.\nb <=> a.\nc <=> d.\n";
  EXPECT_EQ(evidence("s/0, a/0, b/0, c/0, d/0", Fork + "d <=> c."), Evidence::Exhausted);
  EXPECT_EQ(Checked("s/0, a/0, b/0, c/0, d/0", Fork + "d <=> b.").Outcome, Verdict::Confluent);
}

TEST(Evidence, PropagationThatNeverEnds) {
  const std::string Fork = "a ==> b.\nb, b <=> b.\na \\ s <=> r(1).\na \\ s <=> r(2).\n";
  EXPECT_EQ(evidence("a/0, b/0, s/0, r/1", Fork + "r(3) <=> r(4)."), Evidence::Saturated);
  EXPECT_EQ(Checked("a/0, b/0, s/0, r/1", Fork + "b \\ r(_) <=> true.").Outcome,
            Verdict::Confluent);
}

TEST(Evidence, ADifferenceThatNoRuleTouches) {
  const std::string Fork = "s <=> n(z), a.\ns <=> n(z), b.\nn(X) <=> n(s(X)).\n";
  EXPECT_EQ(evidence("s/0, n/1, a/0, b/0", Fork), Evidence::Frozen);
  // Both sides may fail, far beyond the depth of the search.
  EXPECT_EQ(Checked("s/0, n(+int), a/0, b/0",
                    "s <=> n(0), a.\ns <=> n(0), b.\nn(X) <=> X < 500 | Y is X + 1, n(Y).\n"
                    "n(500) <=> fail.\n",
                    {.MaxStates = 200})
                .verdict(),
            "unknown");
}

TEST(Queries, AreSmallAndAsGeneralAsTheyCanBe) {
  EXPECT_EQ(Checked("p/2", "p(X,Y) <=> X = Y.\np(X,Y) <=> true.").query(), "p(X, Y)");
  EXPECT_EQ(Checked("t(+int)", "t(X), t(Y) <=> Z is X - Y, t(Z).").query(), "t(1), t(2)");
}

TEST(Queries, HitASingleValue) {
  const Checked Found("p(+int), q(+int), done/0",
                      "p(X) <=> q(X).\np(X) <=> done.\nq(X) <=> 3 * X =\\= 123456 | done.");
  EXPECT_EQ(Found.query(), "p(41152)");
}

TEST(Queries, HaveTheDeclaredTypes) {
  EXPECT_EQ(
      Checked("p(+colour)", ":- chr_type colour ---> red ; blue.\np(X), p(_) <=> p(X).").query(),
      "p(red), p(blue)");
}

TEST(Queries, RaiseNoErrorInAnotherRule) {
  EXPECT_EQ(Checked("p/1, a/0, b/0", "p(_) <=> a.\np(_) <=> b.\np(X) <=> X < 0 | a.").query(),
            "p(1)");
}

TEST(Queries, SatisfyTheInvariants) {
  const std::string Rules = "l @ p(X) <=> X < 5 | a.\nh @ p(X) <=> X > 0 | b.\n";
  EXPECT_EQ(Checked("p(+int), a/0, b/0", Rules + "% chrconf: never(p(X) | X < 4).\n").query(),
            "p(4)");
}

TEST(Goals, ThatAreNotMonotonicBlockProofsButNotCounterexamples) {
  const std::string Test = "test @ p(X,Y) <=> X \\== Y | true.\n";
  EXPECT_THAT(Checked("p/2", Test).obstacles(), ElementsAre("goal"));
  EXPECT_THAT(Checked("p/2, eq/2", Test + "bind @ eq(X,Y) <=> X = Y.").conflicts(),
              ElementsAre("test/bind"));
}

TEST(Goals, ThatFailFirstSpareLaterOperandsFromBeingNumbers) {
  EXPECT_EQ(
      Checked("p/2, q/1, r/0", "p(X,Y) <=> Y > 0, Z is X + 1, q(Z).\np(a,0) <=> r.").verdict(),
      "not confluent");
}

TEST(Goals, ThatCannotBeRunRefuteNothing) {
  EXPECT_EQ(Checked("p/1, a/0", "p(X) <=> a.\np(X) <=> elsewhere(X).").verdict(), "unknown");
  EXPECT_EQ(
      Checked("p/1, q/1, a/0", "p(X) <=> a.\np(X) <=> q(X).\nq(X) <=> elsewhere(X) | a.").verdict(),
      "unknown");
}

TEST(History, IsAbsentWithoutPropagation) {
  EXPECT_EQ(Checked("a/0", "a, a <=> a.").History, std::nullopt);
}

TEST(History, IsUniqueIfRepeatsAreAbsorbed) {
  const std::string Rules = "p(X) \\ p(X) <=> true.\np(X) ==> q(X).\n";
  const Checked Doubled("p/1, q/1", Rules);
  EXPECT_EQ(Doubled.Outcome, Verdict::Confluent);
  EXPECT_EQ(Doubled.History, Verdict::NotConfluent);
  const std::string Absorbed = Rules + "q(X) \\ q(X) <=> true.\n";
  EXPECT_EQ(Checked("p/1, q/1", Absorbed).History, Verdict::Confluent);
  EXPECT_NE(Checked("p/1, q/1, r/0", Absorbed + "q(_), q(_) \\ r <=> true.").History,
            Verdict::Confluent);
  EXPECT_EQ(Checked("p/1, q/1", "p(X) ==> q(X).").History, Verdict::Confluent);
}

TEST(History, MattersWhereAJoinPropagatesAgain) {
  const Checked Found("a/0, b/0, c/0", "a ==> b.\na \\ b, c <=> true.\na \\ c <=> true.");
  EXPECT_EQ(Found.Outcome, Verdict::Confluent);
  EXPECT_EQ(Found.History, Verdict::NotConfluent);
}

} // namespace
} // namespace chrconf::test
