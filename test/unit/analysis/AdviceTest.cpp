// Dead rules, loops and repairs. A warning is given only when it is certain.
#include "unit/analysis/Checked.h"

namespace chrconf::test {
namespace {

Strings dead(const std::string &Declarations, const std::string &Rules) {
  return Checked(Declarations, Rules).deadRules();
}
Strings loops(const std::string &Declarations, const std::string &Rules) {
  return Checked(Declarations, Rules).loops();
}

TEST(DeadRules, HaveAGuardThatNeverHolds) {
  const std::string Between = "r @ p(X) <=> X > 0, X < 1 | true.";
  EXPECT_THAT(dead("p(+int)", Between), ElementsAre("r"));
  EXPECT_THAT(dead("p/1", Between), IsEmpty()) << "0.5 would do";
}

TEST(DeadRules, ComeAfterAMoreGeneralRule) {
  const std::string General = "g @ p(X) <=> X > 0 | true.\n";
  const std::string Special = "s @ p(X) <=> X > 9 | true.\n";
  EXPECT_THAT(dead("p(+int)", General + Special), ElementsAre("s by g"));
  EXPECT_THAT(dead("p(+int)", Special + General), IsEmpty());
  EXPECT_THAT(dead("p(+int)", General + "n @ p(X) <=> X < 1 | true.\nrest @ p(_) <=> true."),
              ElementsAre("rest by g, n"));
}

TEST(DeadRules, AreNotThoseThatAPartnerCanReachFirst) {
  const std::string Rules = "eat @ a <=> true.\npair @ a, b <=> true.\n";
  EXPECT_THAT(dead("a/0, b/0", Rules), ElementsAre("pair by eat"));
  EXPECT_THAT(dead("a/0, b/0", "a ==> b.\n" + Rules), IsEmpty());
  EXPECT_THAT(dead("a/1, b/1", "a(1) <=> true.\na(1), b(1) <=> true."), IsEmpty())
      << "one binding wakes both atoms";
}

TEST(DeadRules, AreNotThoseThatAnExpressionReaches) {
  const std::string Literal = "literal @ p(E) <=> number(E) | true.\n";
  const std::string Evaluate = "evaluate @ p(E) <=> ground(E), V is E | q(V).\n";
  EXPECT_THAT(dead("p/1, q/1", Literal + Evaluate), IsEmpty()) << "p(1 + 2)";
  EXPECT_THAT(dead("p(+int), q/1", Literal + Evaluate), ElementsAre("evaluate by literal"));
  EXPECT_THAT(dead("p/1", "r @ p(X) <=> atom(X), X > 3 | true."), IsEmpty()) << "p(pi)";
  EXPECT_THAT(dead("p/1", "g @ p(X) <=> X > 0 | true.\ns @ p(X) <=> X > 9 | true."),
              ElementsAre("s by g"));
}

TEST(DeadRules, AreJudgedWithoutTheirBodies) {
  EXPECT_THAT(dead("p/1, a/0, b/0", "p(X) <=> number(X) | true.\np(X) <=> ( X > 0 -> a ; b )."),
              IsEmpty());
}

TEST(Loops, FireOnTheirOwnResult) {
  EXPECT_THAT(loops("cut/0, lamp/2", "dim @ cut \\ lamp(R,_) <=> lamp(R,off)."),
              ElementsAre("dim"));
  EXPECT_THAT(loops("cut/0, lamp/2", "dim @ cut \\ lamp(R,on) <=> lamp(R,off)."), IsEmpty());
  EXPECT_THAT(loops("n(+int)", "up @ n(X) <=> X > 0 | Y is X + 1, n(Y)."), ElementsAre("up"));
  EXPECT_THAT(loops("n(+int)", "up @ n(X) <=> X < 9 | Y is X + 1, n(Y)."), IsEmpty());
}

TEST(Loops, AreNotThoseWithAWayOut) {
  const std::string Mirror = "mirror @ f(X,Y) ==> f(Y,X).\n";
  EXPECT_THAT(loops("f/2", Mirror), ElementsAre("mirror"));
  EXPECT_THAT(loops("f/2", "f(X,Y) \\ f(X,Y) <=> true.\n" + Mirror), IsEmpty());
  EXPECT_THAT(loops("n(+int)", "n(9) <=> true.\nn(X) <=> Y is X + 1, n(Y)."), IsEmpty());
  EXPECT_THAT(loops("n(+int), m(+int)", "n(X) <=> m(X), Y is X + 1, n(Y).\nm(9) <=> fail."),
              IsEmpty());
}

TEST(Repairs, SeparateForbidOrJoin) {
  EXPECT_THAT(
      Checked("p(+int), a/0, b/0", "low @ p(X) <=> X < 5 | a.\nhigh @ p(X) <=> X > 0 | b.")
          .repairs(),
      ElementsAre("high when X >= 5", "never p(X) | X < 5, X > 0", "join_low_high @ b <=> a."));
}

TEST(Repairs, SayWhetherTheyMendTheWholeProgram) {
  const std::string Lookup = "entry(K,V) \\ get(K,R) <=> R = V.\n";
  const std::string Declared = "entry(+int,+int), get(+int,?int), toss/1";
  EXPECT_THAT(Checked(Declared, Lookup).repairs(), Contains("never entry(K, _), entry(K, _)"));
  EXPECT_THAT(Checked(Declared, Lookup + "toss(C) <=> C = 0.\ntoss(C) <=> C = 1.").repairs(),
              Contains("never entry(K, _), entry(K, _) (partly)"));
}

TEST(Repairs, NeverDisableARuleOrFailEveryQuery) {
  EXPECT_THAT(Checked("toss/1", "toss(C) <=> C = 0.\ntoss(C) <=> C = 1.").repairs(), IsEmpty());
  EXPECT_THAT(Checked("a/0, b/0", "a <=> b.\na <=> fail.").repairs(), IsEmpty());
}

} // namespace
} // namespace chrconf::test
