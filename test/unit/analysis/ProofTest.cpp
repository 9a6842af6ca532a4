// Each way to a proof, beside a near miss that must not be proved.
#include "unit/analysis/Checked.h"

namespace chrconf::test {
namespace {

const std::string Leq = "duplicate @ leq(X,Y) \\ leq(X,Y) <=> true.\n"
                        "reflexivity @ leq(X,X) <=> true.\n"
                        "antisymmetry @ leq(X,Y), leq(Y,X) <=> X = Y.\n"
                        "transitivity @ leq(X,Y), leq(Y,Z) ==> leq(X,Z).\n";
const std::string Duplicate = "once @ n(X) \\ n(X) <=> true.\n";
constexpr Settings OnlyLocal = {.Allowed = Criterion::Local};

TEST(Criteria, FindThePartitionOfLeqWithoutTheSolver) {
  const Checked Found("leq/2", Leq);
  ASSERT_EQ(Found.verdict(), "decreasing");
  EXPECT_THAT(Found.argument().Ranks, ElementsAre(0, 0, 0, 1));
  EXPECT_EQ(Found.Spent.SolverCalls, 0U);
  EXPECT_THAT(Found.Assumptions, IsEmpty());
}

TEST(Criteria, AllowOnlyTheChosenProof) {
  EXPECT_THAT(Checked("leq/2", Leq, OnlyLocal).obstacles(), ElementsAre("not terminating"));
  EXPECT_THAT(Checked("leq/2", Leq, {.Allowed = Criterion::Strong}).obstacles(),
              Contains("not strong"));
  EXPECT_THAT(Checked("leq/2", Leq, {.Allowed = Criterion::Modular}).obstacles(),
              ElementsAre("not modular"));
  EXPECT_EQ(Checked("leq/2", Leq, {.Allowed = Criterion::StronglyDecreasing}).verdict(),
            "strongly-decreasing");
}

TEST(Hints, AreCheckedAndNeverBelieved) {
  EXPECT_EQ(Checked("leq/2", Leq + "% chrconf: order(transitivity, duplicate).\n").verdict(),
            "decreasing");
  EXPECT_THAT(Checked("leq/2", Leq + "% chrconf: inductive(transitivity).\n").obstacles(),
              ElementsAre("not terminating"));
  EXPECT_THAT(Checked("leq/2", Leq + "% chrconf: tactic(antisymmetry, transitivity, [], []).\n")
                  .obstacles(),
              ElementsAre("hint tactic"));
}

TEST(Termination, ByTermSizeUnlessABodyGrowsTerms) {
  const std::string Peel = Duplicate + "peel @ n(s(X)) <=> n(X).\n";
  EXPECT_EQ(Checked("n/1", Peel, OnlyLocal).verdict(), "local");
  EXPECT_EQ(Checked("n/1, m/1", "peel @ n(s(X)), m(Y) <=> n(X), Y = s(Z), m(Z).", OnlyLocal)
                .Proved.has_value(),
            false);
}

TEST(Termination, ByAnIntegerOnlyWithABound) {
  const auto Step = [](const std::string &Guard) {
    return Checked("n(+int)", Duplicate + "step @ n(X) <=> " + Guard + " | Y is X - 1, n(Y).",
                   OnlyLocal)
        .verdict();
  };
  EXPECT_EQ(Step("X > -5"), "local");
  EXPECT_EQ(Step("X < 5"), "unknown");
  EXPECT_EQ(Step("X =\\= 0"), "unknown");
}

TEST(Termination, ByADifferenceOnlyIfTheLimitStays) {
  const std::string Declared = "limit(+int), n(+int)";
  const std::string Single = "% chrconf: never(limit(_), limit(_)).\n";
  EXPECT_EQ(Checked(Declared, Single + "limit(L) \\ n(X) <=> X < L | Y is X + 1, n(Y).", OnlyLocal)
                .verdict(),
            "local");
  EXPECT_NE(Checked(Declared,
                    Single + "limit(L), n(X) <=> X < L | Y is X + 1, M is L + 1, n(Y), limit(M).",
                    OnlyLocal)
                .verdict(),
            "local");
}

TEST(Termination, BySelectionOnlyIfNoIntegerIsComputed) {
  const std::string Unique = "% chrconf: never(a(I,_), a(I,_)).\n";
  const Checked Sorting("a(+int,+int)",
                        Unique + "a(I,V), a(J,W) <=> I > J, V < W | a(I,W), a(J,V).");
  ASSERT_EQ(Sorting.verdict(), "local");
  EXPECT_EQ(Sorting.argument().Termination.at(0).Form, Measure::Kind::Selection);
  EXPECT_EQ(Checked("n(+int)", "n(X) \\ n(Y) <=> Y < X | n(X).", OnlyLocal).verdict(), "local");
  EXPECT_NE(Checked("n(+int)", "n(X) \\ n(Y) <=> Y < X | Z is X + 1, n(Z).", OnlyLocal).verdict(),
            "local");
}

TEST(ValueLabels, OrderPropagationByAValueOnlyIfItHasABound) {
  const auto Paths = [](const std::string &Guard) {
    return Checked("edge(?any,?any,+int), dist(?any,+int)",
                   "dist(X,A) \\ dist(X,B) <=> A =< B | true.\n"
                   "dist(X,A), edge(X,Y,W) ==> " +
                       Guard + " | B is A + W, dist(Y,B).",
                   {.MaxStates = 200});
  };
  const Checked Rising = Paths("W >= 0");
  ASSERT_EQ(Rising.verdict(), "decreasing");
  EXPECT_THAT(Rising.argument().ValueLabelling.value().Arguments, ElementsAre(0, 1));
  EXPECT_NE(Paths("W >= -1").Outcome, Verdict::Confluent);
  EXPECT_EQ(Paths("W >= 0, A > 3").verdict(), "not confluent");
}

TEST(Cases, SplitOnlyOnValues) {
  const std::string Rules = "p(X) <=> q(X).\np(X) <=> done.\n"
                            "q(X) <=> X == a | done.\nq(X) <=> X \\== a | done.\n";
  EXPECT_EQ(Checked("p(+any), q(+any), done/0", Rules).verdict(), "local");
  const std::string Signs = "p(X) <=> q(X).\np(X) <=> done.\n"
                            "q(X) <=> X >= 0 | done.\nq(X) <=> X < 0 | done.\n";
  EXPECT_EQ(Checked("p(+int), q(+int), done/0", Signs).verdict(), "local");
  EXPECT_NE(Checked("p(?int), q(?int), done/0", Signs).Outcome, Verdict::Confluent);
}

TEST(Invariants, DropPeaksOnlyIfEveryRuleKeepsThem) {
  const std::string Declared = "count(+int), tick/0, reset/0";
  const std::string Counter = "% chrconf: never(count(_), count(_)).\n"
                              "up @ count(N), tick <=> M is N + 1, count(M).\n";
  const Checked Kept(Declared, Counter);
  EXPECT_EQ(Kept.verdict(), "local");
  EXPECT_TRUE(Kept.assumes(Assumption::Kind::Invariant));

  const Checked Broken(Declared, Counter + "again @ reset <=> count(0).");
  EXPECT_NE(Broken.Outcome, Verdict::Confluent);
  ASSERT_EQ(Broken.faultsOf(Check::Invariant).size(), 1U);
  EXPECT_EQ(Broken.faultsOf(Check::Invariant)[0].Rule, 1U);
}

TEST(Invariants, CanBeBrokenByABinding) {
  const std::string Table = "% chrconf: never(entry(K,_), entry(K,_)).\n"
                            "entry(K,V) \\ get(K,R) <=> R = V.";
  EXPECT_EQ(Checked("entry(+any,?any), get(+any,?any)", Table).verdict(), "local");
  const Checked OpenKeys("entry/2, get/2", Table);
  EXPECT_THAT(OpenKeys.obstacles(), Contains("invariant"));
  EXPECT_EQ(OpenKeys.faultsOf(Check::Invariant).size(), 1U);
}

TEST(Invariants, MayRestOnEachOtherButNotOnABrokenOne) {
  const std::string Declared = "on/0, off/0, push/0, spare/0";
  const std::string Switch = "% chrconf: never(on, on).\n% chrconf: never(off, off).\n"
                             "% chrconf: never(on, off).\n"
                             "on, push <=> off.\noff, push <=> on.\n";
  EXPECT_EQ(Checked(Declared, Switch).verdict(), "local");
  EXPECT_THAT(Checked(Declared, Switch + "on \\ spare <=> off.").faultsOf(Check::Invariant),
              Not(IsEmpty()));
  EXPECT_FALSE(
      Checked(Declared, Switch + "on \\ spare <=> off.").assumes(Assumption::Kind::Invariant));
}

TEST(Modules, AreAnalysedOnceHoweverOftenIncluded) {
  const Source Order = parse("leq/2", Leq);
  const Source Left = unite({Order, parse("a/0", "a, a <=> a.")});
  const Source Right = unite({Order, parse("b/0", "b, b <=> b.")});
  Analyzer Session({});
  const Source Both = unite({Left, Right});
  ASSERT_EQ(Both->Rules.size(), 6U);
  EXPECT_EQ(Session.analyze(Both).Proved.value().By, Criterion::Modular);
  const uint64_t Programs = Session.statistics().Programs;
  EXPECT_EQ(Session.analyze(Order).Outcome, Verdict::Confluent);
  EXPECT_EQ(Session.statistics().Programs, Programs);
}

TEST(Modules, CarryTrustOnlyWhereTheTheoremApplies) {
  // A binding can change the size that grows, so there is no proof by bounded ascent.
  const Source Trusted = parse(
      "n/1, tie/2",
      Duplicate +
          "up @ n(X) <=> n(s(X)).\nn(_) \\ tie(A, B) <=> A = B.\n% chrconf: assume_confluent.\n");
  EXPECT_EQ(Checked(Trusted).verdict(), "assumed");
  const Checked Harmless(unite({Trusted, parse("n/1, noise/0", "n(_) \\ noise <=> true.")}));
  EXPECT_EQ(Harmless.verdict(), "modular");
  EXPECT_TRUE(Harmless.assumes(Assumption::Kind::Confluent));
  EXPECT_EQ(Checked(unite({Trusted, parse("n/1", "n(z) <=> true.")})).verdict(), "not confluent");
  EXPECT_EQ(
      Checked("p/1", "p(X) <=> X = a.\np(X) <=> X = b.\n% chrconf: assume_confluent.\n").verdict(),
      "not confluent");
}

TEST(Modules, FallBackOnTheUnion) {
  const Source Forks = parse("a/0, b/0, c/0", "a <=> b.\na <=> c.");
  const Source Mended = unite({Forks, parse("b/0, c/0", "b <=> c.")});
  EXPECT_EQ(Checked(Mended).verdict(), "local");
  EXPECT_EQ(Checked(Mended, {.Allowed = Criterion::Modular}).verdict(), "unknown");
}

TEST(Limits, LeaveRoomForALargeTableOfRanges) {
  const auto Table = [](int Overlap) {
    std::string Rules;
    for (int I = 0; I < 150; ++I)
      Rules += "p(X) <=> X > " + std::to_string(10 * I) + ", X =< " +
               std::to_string(10 * I + 10 + (I == 99 ? Overlap : 0)) + " | q(" + std::to_string(I) +
               ").\n";
    return Checked("p(+int), q(+int)", Rules);
  };
  EXPECT_EQ(Table(0).verdict(), "strong");
  EXPECT_EQ(Table(1).query(), "p(1001)");
}

TEST(Limits, AreNamed) {
  EXPECT_THAT(Checked("leq/2", Leq, {.MaxPeaks = 2}).obstacles(), Contains("limit max-peaks"));
  EXPECT_THAT(Checked("p/1, q/1", "p(X) <=> p(f(X,X)).\np(X) <=> q(X).\nq(X) <=> q(g(X,X)).",
                      {.MaxStates = 200})
                  .obstacles(),
              ElementsAre("limit term-size"));
}

TEST(Limits, LetWorkGrowWithTheProgram) {
  const auto Work = [](int Copies) {
    std::string Declared = "unused/0";
    std::string Rules;
    for (int I = 0; I < Copies; ++I) {
      const std::string P = "p" + std::to_string(I);
      Declared.append(", ").append(P).append("/1");
      Rules.append(P).append("(X) \\ ").append(P).append("(X) <=> true.\n");
      Rules.append(P).append("(s(X)) <=> ").append(P).append("(X).\n");
    }
    const Checked Found(Declared, Rules);
    EXPECT_EQ(Found.verdict(), "local");
    return Found.Spent.Work;
  };
  EXPECT_LE(Work(200), 11 * Work(20));
}

} // namespace
} // namespace chrconf::test
