// Loops that must be certified, each beside runs that are like them but end.

#include "Support.h"

namespace chrconf::test {
namespace {

/// "ends", "fails", "error", "stuck" or "limit". A loop is its rules, with a `|` before the cycle
/// and a `+` after one that grows.
std::string outcome(const std::string &Declarations, const std::string &Rules,
                    const std::string &Query, const RunRequest &Request = {},
                    Syntax Language = Syntax::Prolog) {
  const Runs Program(Declarations, Rules, {Query}, Language);
  const Run Ran = Program.run(0, Request);
  switch (Ran.How) {
  case Run::Ending::Finished:
    return Ran.Answers.empty() ? "fails" : "ends";
  case Run::Ending::Error:
    return "error";
  case Run::Ending::Stuck:
    return "stuck";
  case Run::Ending::Limit:
    return "limit";
  case Run::Ending::Endless:
    break;
  }
  std::string Text;
  for (size_t I = 0; I < Ran.Firings.size(); ++I)
    Text +=
        (I == Ran.CycleStart ? "| " : "") + Program.Source.Rules[Ran.Firings[I].Rule].Label + ' ';
  return Text + (Ran.Grows ? "+" : "=");
}

auto isEndless() { return testing::HasSubstr("| "); }

TEST(Repeats, GiveTheFirstRound) {
  EXPECT_EQ(outcome("on/0, off/0", "a @ on <=> off. b @ off <=> on.", "on"), "| a b =");
  EXPECT_EQ(outcome("n/1", "down @ n(N) <=> M is max(N - 1, 0), n(M).", "n(2)"),
            "down down | down =");
  EXPECT_EQ(outcome("gcd/1", "step @ gcd(N) \\ gcd(M) <=> N =< M | L is M - N, gcd(L).",
                    "gcd(4), gcd(2)"),
            "step step step | step =");
}

TEST(Repeats, AllowNewVariablesAndAGrowingStack) {
  EXPECT_EQ(outcome("p/1", "r @ p(X) <=> X = s(Y), p(Y), fail.", "p(A)"), "| r =");
}

TEST(Repeats, GoThroughPredicatesAndChoicePoints) {
  EXPECT_EQ(outcome("p/0", "r @ p <=> again. again :- member(X, [1, 2]), X > 1, write(X), p.", "p"),
            "| r =");
  EXPECT_EQ(outcome("p/0", "r @ p <=> (fail ; p ; true).", "p"), "| r =");
}

TEST(Repeats, NeedNestedActivations) {
  EXPECT_EQ(
      outcome("p/0, go/0", "r @ p <=> true. s @ go <=> between(1, 100, X), p, X = 100.", "go"),
      "ends");
}

TEST(Repeats, HeedTheDatabase) {
  const std::string Rules = "r @ p <=> flag(n, N, N + 1), (N < 100 -> p ; true).";
  EXPECT_EQ(outcome("p/0", Rules, "p"), "ends");
}

TEST(Repeats, HeedGoalsThatReadTheStore) {
  const std::string Counts =
      "r @ p <=> findall(x, find_chr_constraint(q), L), length(L, N), N < 40 | ";
  EXPECT_EQ(outcome("p/0, q/0", Counts + "q, p.", "p"), "ends");
  EXPECT_EQ(outcome("p/0, q/0", Counts + "p.", "p"), "| r =");
}

TEST(Repeats, AreNoAnswers) {
  EXPECT_EQ(outcome("p/1", "r @ p(X) <=> (X = z ; X = s(Y), p(Y)).", "p(A)"), "limit");
}

TEST(Repeats, HeedThePlanOfChoices) {
  const std::string Rules = "r @ way(W) \\ go <=> (W == on -> go ; true).";
  const std::string Query = "way(off), way(on), go";
  EXPECT_THAT(outcome("way(+), go/0", Rules, Query), isEndless());
  RunRequest LateExit;
  LateExit.Choices.Taken.resize(100);
  LateExit.Choices.Rest = ChoicePlan::Policy::Last;
  EXPECT_EQ(outcome("way(+), go/0", Rules, Query, LateExit), "ends");
}

class Growth : public testing::TestWithParam<Syntax> {
protected:
  static std::string of(const std::string &Declarations, const std::string &Rules,
                        const std::string &Query) {
    return outcome(Declarations, Rules, Query, {}, GetParam());
  }
};
INSTANTIATE_TEST_SUITE_P(Languages, Growth, testing::Values(Syntax::Prolog, Syntax::Cxx));

TEST_P(Growth, OfAtomsThatNothingSeeks) {
  const std::string Spread = "r @ link(A, B), lit(A) ==> lit(B).";
  const std::string Once = "once @ lit(A) \\ lit(A) <=> true.";
  const std::string Query = "link(a, b), link(b, a), lit(a)";
  EXPECT_EQ(of("link/2, lit/1", Spread, Query), "| r r +");
  EXPECT_EQ(of("link/2, lit/1", Spread + " " + Once, Query), "| r r +");
  EXPECT_EQ(of("link/2, lit/1", Once + " " + Spread, Query), "ends");
}

TEST_P(Growth, OfAClosure) {
  const std::string Join = "r @ le(A, B), le(B, C) ==> le(A, C).";
  const std::string Once = "once @ le(A, B) \\ le(A, B) <=> true.";
  for (const char *Query :
       {"le(a, b), le(b, a)", "le(a, b), le(b, c), le(c, a)", "le(X, Y), le(Y, X)"}) {
    EXPECT_THAT(of("le/2", Join, Query), isEndless()) << Query;
    EXPECT_THAT(of("le/2", Join + " " + Once, Query), isEndless()) << Query;
  }
}

TEST_P(Growth, EndsWhenEnoughAtomsHavePiledUp) {
  const std::string Rules = "stop @ t, t, t, t, t, t \\ p <=> true. r @ p <=> idle(6). "
                            "w @ idle(N) <=> N > 0 | M is N - 1, idle(M). z @ idle(0) <=> t, p.";
  EXPECT_EQ(of("p/0, t/0, idle/1", Rules, "p"), "ends");
}

TEST_P(Growth, OfACounter) {
  EXPECT_EQ(of("n/1", "up @ n(N) <=> N > 0 | M is N + 1, n(M).", "n(1)"), "| up +");
  EXPECT_EQ(of("n/1", "up @ n(N) <=> N < 300 | M is N + 1, n(M).", "n(1)"), "ends");
  EXPECT_EQ(of("n/1", "up @ n(N) <=> N < 100000 | M is N + 1, n(M).", "n(1)"), "limit");
  EXPECT_EQ(of("n/1", "up @ n(N) <=> M is N + 1, M < 100, n(M).", "n(1)"), "fails");
  EXPECT_EQ(of("n/1", "up @ n(N) <=> N > 0 | M is N * 2, n(M).", "n(1)"), "| up +");
  EXPECT_EQ(of("n/1", "up @ n(N) <=> N > 1 | M is N * N, n(M).", "n(2)"), "| up +");
}

TEST_P(Growth, PastABaseCase) {
  const std::string Rules = "stop @ n(0) <=> true. down @ n(N) <=> M is N - 2, n(M).";
  EXPECT_EQ(of("n/1", Rules, "n(5)"), "| down +");
  EXPECT_EQ(of("n/1", Rules, "n(200)"), "ends");
}

TEST_P(Growth, OfTwoCountersThatNeverMeet) {
  const auto Chase = [](const char *Step) {
    return std::string("r @ p(X, Y) <=> X < Y | A is X + ") + Step + ", B is Y + 2, p(A, B).";
  };
  EXPECT_EQ(of("p/2", Chase("2"), "p(0, 1)"), "| r +");
  EXPECT_EQ(of("p/2", Chase("3"), "p(0, 200)"), "ends");
}

TEST_P(Growth, OfAPartner) {
  EXPECT_THAT(of("go/0, n/1", "r @ go, n(N) <=> M is N + 1, n(M), go.", "n(0), go"), isEndless());
  EXPECT_THAT(of("fib/2",
                 "r @ fib(A, X), fib(B, Y) ==> B =:= A + 1 | C is B + 1, Z is X + Y, fib(C, Z).",
                 "fib(0, 1), fib(1, 1)"),
              isEndless());
}

TEST_P(Growth, OfValuesThatAreNeverDuplicates) {
  const std::string Once = "once @ p(X) \\ p(X) <=> true. ";
  EXPECT_EQ(of("p/1", Once + "r @ p(N) ==> M is N + 1, p(M).", "p(0)"), "| r +");
  EXPECT_EQ(of("p/1", Once + "r @ p(N) ==> p(s(N)).", "p(z)"), "| r +");
  EXPECT_EQ(of("p/1", Once + "r @ p(N) ==> M is (N + 1) mod 90, p(M).", "p(0)"), "ends");
  EXPECT_EQ(of("p/1", Once + "r @ p(N) ==> M is N + 1, p(M).", "p(0), p(-90)").substr(0, 3), "| r");
}

TEST_P(Growth, OfPathLengths) {
  const auto Best = [](const char *Test) {
    return std::string("best @ dist(X, A) \\ dist(X, B) <=> A ") + Test + " B | true. ";
  };
  const std::string Step = "step @ dist(X, A), edge(X, Y, W) ==> B is A + W, dist(Y, B). ";
  const std::string Names = "dist/2, edge/3";
  const std::string Ring = "edge(a, b, 1), edge(b, a, 2), edge(b, c, 1), dist(a, 0)";
  EXPECT_EQ(of(Names, Best("=<") + Step, Ring), "ends");
  EXPECT_THAT(of(Names, Step, Ring), isEndless());
  EXPECT_THAT(of(Names, Step + Best("=<"), Ring), isEndless());
  EXPECT_THAT(of(Names, Best(">=") + Step, Ring), isEndless());
  EXPECT_THAT(of(Names, Best("=:=") + Step, Ring), isEndless());
  EXPECT_THAT(of(Names, Best("=<") + Step, "edge(a, b, 1), edge(b, a, -2), dist(a, 0)"),
              isEndless());
}

TEST_P(Growth, WithMoreWorkOnTheSideInEachRound) {
  const std::string Sieve = "next @ upto(N) <=> prime(N), M is N + 1, upto(M). "
                            "sift @ prime(I) \\ prime(J) <=> J mod I =:= 0 | true. ";
  EXPECT_THAT(of("upto/1, prime/1", Sieve, "upto(2)"), isEndless());
  EXPECT_EQ(of("upto/1, prime/1", Sieve + "big @ prime(N) ==> N > 100 | fail.", "upto(2)"),
            "fails");
}

TEST_P(Growth, OfATerm) {
  EXPECT_EQ(of("e/1", "r @ e(X) <=> e(f(X, X)).", "e(a)"), "| r +");
  EXPECT_THAT(of("e/1", "r @ e(plus(A, B)) <=> e(plus(B, neg(A))).", "e(plus(a, b))"), isEndless());
  EXPECT_THAT(of("node/1, edge/2",
                 "r @ node(X) ==> edge(X, Y), node(Y). "
                 "once @ edge(X, Y) \\ edge(X, Y) <=> true.",
                 "node(a)"),
              isEndless());
}

TEST(GrowthInProlog, StopsAtAnErrorOrABrokenType) {
  EXPECT_EQ(outcome("n/1", "r @ n(N) <=> _ is 1 // N, M is N - 1, n(M).", "n(100)"), "error");
  EXPECT_EQ(outcome("n(+natural)", "r @ n(N) <=> M is N - 1, n(M).", "n(100)"), "error");
  EXPECT_EQ(outcome("n(+int)", "r @ n(N) <=> M is N - 1, n(M).", "n(100)"), "| r +");
  EXPECT_EQ(outcome("sum(+int, ?int)", "r @ sum(N, S) <=> M is N - 1, sum(M, T), S is T + N.",
                    "sum(3, S)"),
            "| r +");
}

TEST(Certificates, AreOptional) {
  EXPECT_EQ(outcome("p/0", "r @ p <=> p.", "p", {.SeeksLoops = false}), "limit");
}

} // namespace
} // namespace chrconf::test
