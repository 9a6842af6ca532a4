// Bounded ascent. Each proof has its near miss.
#include "unit/analysis/Checked.h"

namespace chrconf::test {
namespace {

std::string once(const std::string &Atom) { return Atom + " \\ " + Atom + " <=> true.\n"; }

const std::string Up = "up @ p(X) <=> p(s(X)).\n";
const std::string Tick = "tick @ t(N) <=> M is N + 1, t(M).\n";

void expectAscent(const std::string &Declarations, const std::string &Rules) {
  EXPECT_EQ(Checked(Declarations, Rules).verdict(), "bounded-ascent") << Rules;
}

/// The criterion is named, so that no counterexample or other proof comes before it.
void expectNoProof(const std::string &Declarations, const std::string &Rules) {
  EXPECT_FALSE(Checked(Declarations, Rules, {.Allowed = Criterion::BoundedAscent}).Proved) << Rules;
}

int64_t offsetOf(const Checked &Proved, const std::string &Label) {
  for (const auto &[Id, Offset] : Proved.argument().Ascent.value().Rules)
    if (Proved.Subject->Rules[Id].Label == Label)
      return Offset;
  throw std::invalid_argument(Label + " has no level");
}

TEST(Ascent, ProvesThePapersOpenExample) {
  const Checked Growing("p/1", once("p(X)") + Up);
  ASSERT_EQ(Growing.verdict(), "bounded-ascent");
  const Levelling &Levels = Growing.argument().Ascent.value();
  EXPECT_TRUE(Levels.Heights.at(0).OfSizes);
  EXPECT_EQ(Levels.Rules.size(), 1U);
  EXPECT_EQ(offsetOf(Growing, "up"), 0);
  EXPECT_THAT(Growing.Assumptions, IsEmpty());
  EXPECT_THAT(Checked("p/1", once("p(X)") + Up, {.Allowed = Criterion::Decreasing}).obstacles(),
              ElementsAre("not decreasing"));
}

TEST(Ascent, IsOfIntegersInEitherDirection) {
  expectAscent("t(+int)", once("t(N)") + Tick);
  expectAscent("t/1", once("t(N)") + Tick);
  expectAscent("t(+int)", once("t(N)") + "t(N) <=> M is N - 3, t(M).");
  expectAscent("t(+int)", once("t(N)") + "t(N) <=> N > 0 | M is 2 * N, t(M).");
  expectNoProof("t(+int), alarm/0", once("t(N)") + Tick + "t(3) <=> alarm.");
  // Doubling moves the two signs apart, and leaves 0 where it is.
  expectNoProof("t(+int)", once("t(N)") + "t(N) <=> M is 2 * N, t(M).");
}

TEST(Ascent, FindsWhatGrowsAmongTheArguments) {
  expectAscent("c(+int, +int)", once("c(N, A)") + "c(N, A) <=> M is N + 1, B is A * N, c(M, B).");
  expectAscent("c/2", once("c(X, Y)") + "c(X, Y) <=> c(Y, s(X)).");
  expectAscent("c/2", once("c(X, Y)") + "c(X, _) <=> c(f(X, X), a).");
  expectNoProof("c/2", once("c(X, Y)") + "c(X, Y) <=> c(Y, X).\nc(a, _) <=> true.");
}

TEST(Ascent, FollowsAValueThroughACycle) {
  const std::string Sets = once("a(X)") + once("b(X)");
  expectAscent("a/1, b/1", Sets + "a(X) <=> b(X).\nb(X) <=> a(s(X)).");
  expectAscent("a/1, b/1", Sets + "a(X) <=> b(s(s(X))).\nb(s(X)) <=> a(X).");
  expectAscent("a/1, b/1", Sets + "a(X) <=> b(X).\nb(X) <=> Y is X + 1, a(Y).");
  expectAscent("a(+int), b(+int)", Sets + "a(X) <=> Y is -X, b(Y).\nb(X) <=> Y is 1 - X, a(Y).");
  expectNoProof("a/1, b/1, l/0, r/0",
                "a(X) <=> b(s(s(X))).\nb(X) <=> a(s(X)).\na(_) <=> l.\nb(_) <=> r.");
}

TEST(Ascent, AllowsSeveralThingsToGrow) {
  expectAscent("p/1, t(+int), go/2",
               once("p(X)") + once("t(N)") + Up + Tick + "go(X, N) <=> integer(N) | p(X), t(N).");
  expectAscent("p/1, q/1",
               once("p(X)") + once("q(X)") + "p(X) <=> p(s(X)), q(X).\nq(X) <=> q(s(X)).");
  expectAscent("p/1", once("p(X)") + "p(X) <=> p(l(X)), p(r(X)).");
}

TEST(Ascent, GivesALevelToARuleWhoseJoinMustRise) {
  const std::string Start = once("p(X)") + Up + "low @ go(X) <=> p(X).\n";
  const Checked Late("p/1, go/1", Start + "high @ go(X) <=> p(s(s(s(X)))).");
  ASSERT_EQ(Late.verdict(), "bounded-ascent");
  EXPECT_EQ(offsetOf(Late, "low"), 2);
  expectNoProof("p/1, go/1", Start + "high @ go(X) <=> p(t(X)).");
}

TEST(Ascent, AllowsAJoinAnyConstantLevel) {
  const Checked Fixed("p/1, go/0", once("p(X)") + Up + "go <=> p(z).\ngo <=> p(s(s(z))).");
  ASSERT_EQ(Fixed.verdict(), "bounded-ascent");
  EXPECT_EQ(Fixed.argument().Ascent.value().Rules.size(), 1U);
}

TEST(Ascent, LeavesOtherEndlessRulesCoinductive) {
  const Checked Mixed("p/1, seen/0", once("p(X)") + Up + "p(_) ==> seen.");
  ASSERT_EQ(Mixed.verdict(), "bounded-ascent");
  EXPECT_THAT(Mixed.argument().Ranks, ElementsAre(0, 0, 1));
  expectNoProof("p/1, seen/1", once("p(X)") + Up + "p(X) ==> seen(X).");
}

TEST(Ascent, MeasuresNoSizeThatABindingCanChange) {
  const std::string Rules = once("p(X)") + Up + "p(_) \\ tie(A, B) <=> A = B.";
  expectAscent("p(+), tie/2", Rules);
  expectNoProof("p/1, tie/2", Rules);
  expectAscent("p/1, tie/1", once("p(X)") + Up + "p(_) \\ tie(A) <=> A = z.");
}

TEST(Ascent, UsesInvariants) {
  const std::string Rules = "tick @ t(N), go <=> M is N + 1, t(M), go.\n"
                            "t(N) \\ u(N) <=> true.\n";
  expectNoProof("t(+int), u(+int), go/0", Rules);
  const Checked Keyed("p/1, owner/1, claim/0, got/1", once("p(X)") + Up +
                                                          "p(_), owner(O) \\ claim <=> got(O).\n" +
                                                          "% chrconf: never(owner(A), owner(B))\n");
  EXPECT_EQ(Keyed.verdict(), "bounded-ascent");
  EXPECT_TRUE(Keyed.assumes(Assumption::Kind::Invariant));
}

TEST(Ascent, FollowsHints) {
  const std::string Rules = "once @ " + once("p(X)") + Up;
  expectAscent("p/1", Rules + "% chrconf: inductive(once)\n");
  EXPECT_THAT(Checked("p/1", Rules + "% chrconf: inductive(up)\n").obstacles(),
              ElementsAre("not terminating"));
  expectNoProof("p/1", Rules + "% chrconf: coinductive(up)\n");
}

TEST(Ascent, NamesTheProofOfAProgramWithOtherGroups) {
  expectAscent("p/1, a/0, b/0", "a <=> b.\n" + once("p(X)") + Up);
  expectAscent("p/1, a/0, b/0", once("p(X)") + Up + "a <=> b.");
}

} // namespace
} // namespace chrconf::test
