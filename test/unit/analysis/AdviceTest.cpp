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
  EXPECT_THAT(Checked("p(+int), a/0, b/0", "low @ p(X) <=> X < 5 | a.\nhigh @ p(X) <=> X > 0 | b.")
                  .repairs(),
              ElementsAre("high when X >= 5"));
  EXPECT_THAT(Checked("on(+), off(+), ask(+,?)",
                      "on(D) \\ ask(D,R) <=> R = yes.\noff(D) \\ ask(D,R) <=> R = no.")
                  .repairs(),
              ElementsAre("never on(D), off(D)"));
  EXPECT_THAT(Checked("p(+), a(+), b(+)", "one @ p(X) <=> a(X).\ntwo @ p(X) <=> b(X).").repairs(),
              ElementsAre("join_one_two @ b(X) <=> a(X)."));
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

TEST(Repairs, DiscardNothing) {
  EXPECT_THAT(Checked("job(+), log(+)", "job(X) <=> log(X).\njob(_) <=> true.").repairs(),
              IsEmpty());
  EXPECT_THAT(
      Checked(
          "row(+,+), drop(+)",
          "drop(K), row(K,_) <=> true.\ndrop(_) <=> true.\n% chrconf: never(row(K,_), row(K,_))")
          .repairs(),
      IsEmpty());
}

TEST(Repairs, MayRemoveADuplicate) {
  EXPECT_THAT(Checked("p(+), q(+)", "one @ p(X) <=> q(X).\ntwo @ p(X) <=> q(X), q(X).").repairs(),
              ElementsAre("join_one_two @ q(X) \\ q(X) <=> true."));
}

TEST(Repairs, LeaveResultsWithoutAConflictAlone) {
  EXPECT_THAT(Checked("f(+int), a/0, b/0", "f(0) <=> a.\nrest @ f(N) <=> b.").repairs(),
              ElementsAre("rest when N =\\= 0"));
}

TEST(Repairs, GuardTheEarlierRuleOnlyIfItShadowsTheLater) {
  EXPECT_THAT(Checked("f(+int), a/0, b/0", "any @ f(N) <=> b.\nf(0) <=> a.").repairs(),
              Contains("any when N =\\= 0"));
  EXPECT_THAT(Checked("try(+int), slot(+int), used(+int)",
                      "try(N), slot(N) <=> used(N).\ntry(N) <=> N < 9 | M is N + 1, try(M).")
                  .repairs(),
              IsEmpty());
}

TEST(Repairs, KeepTheExamples) {
  const std::string Rules = "f(0) <=> a.\nrest @ f(N) <=> b.\n";
  EXPECT_THAT(Checked("f(+int), a/0, b/0", Rules + "% chrconf: example(f(0), a)").repairs(),
              Not(IsEmpty()));
  const std::string Swapped = "any @ f(N) <=> b.\nf(0) <=> a.\n";
  EXPECT_THAT(Checked("f(+int), a/0, b/0", Swapped + "% chrconf: example(f(0), b)").repairs(),
              Not(Contains(testing::StartsWith("any when"))));
}

TEST(Repairs, CoverTheCaseInWhichTwoHeadsAreOneAtom) {
  EXPECT_THAT(Checked("link(+,+), tag(+,+), pair(+,+)",
                      "tag(N,T) \\ tag(N,T) <=> true.\npair(S,T) \\ pair(S,T) <=> true.\n"
                      "ends @ link(M,N), tag(M,S), tag(N,T) ==> pair(S,T).")
                  .repairs(),
              ElementsAre("ends_same @ link(M, M), tag(M, S) ==> pair(S, S)."));
}

TEST(Repairs, AreNotOfferedUnlessCheckedToTheEnd) {
  // With the rule b <=> a, the rules for `a` and `b` with `c` would conflict.
  const std::string Rules = "p <=> a.\np <=> b.\na, c <=> d.\nb, c <=> e.";
  for (const uint32_t States : {1U, 10U, 2000U})
    for (const Conflict &C :
         Checked("p/0, a/0, b/0, c/0, d/0, e/0", Rules, {.MaxStates = States}).Conflicts)
      EXPECT_TRUE(C.First != 0 || C.Second != 1 || C.Repairs.empty());
}

} // namespace
} // namespace chrconf::test
