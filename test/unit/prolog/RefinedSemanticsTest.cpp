// The machine's transitions and choices. Alternative 0 is what SWI-Prolog 9 does.

#include "RunSupport.h"

namespace chrconf::prolog {
namespace {

using testing::SizeIs;
using testing::UnorderedElementsAre;

TEST(RefinedSemantics, TriesRulesInOrderAndRemovedHeadsFirst) {
  expectRuns("n(X) <=> X > 9 | big.  n(_) <=> small.  big, small <=> true.",
             {{"n(10)", "big"}, {"n(1)", "small"}});
  expectRuns("k(_) \\ k(_) <=> true.", {{"k(1), k(2)", "k(1)"}});
  expectRuns("k(X), k(Y) <=> write(X - Y).", {{"k(1), k(2)", "[2-1] true"}});
}

TEST(RefinedSemantics, RunsABodyBeforeTheActiveAtomGoesOn) {
  expectRuns("a ==> write(1), b, write(3).  a ==> write(4).  b ==> write(2).",
             {{"a", "[1234] a, b"}});
  expectRuns("a ==> b.  a ==> write(late).  b, a <=> true.", {{"a", "true"}});
}

TEST(RefinedSemantics, PropagatesOnceForEachTuple) {
  expectRuns("p(X), q(Y) ==> write(X - Y).", {{"p(A), q(1), A = 2", "[_-1] p(2), q(1), A = 2"},
                                              {"p(1), p(1), q(2)", "[1-21-2] p(1), p(1), q(2)"}});
}

TEST(RefinedSemantics, MatchesWithoutBinding) {
  expectRuns("e(X, X) <=> write(same).  e(f(_), _) <=> write(f).",
             {{"e(A, B)", "e(A, B)"},
              {"e(A, B), B = A", "[same] B = A"},
              {"e(A, 1), A = f(C)", "[f] A = f(C)"},
              {"e(g(A), B), B = g(C), C = A", "[same] B = g(A), C = A"}});
}

TEST(RefinedSemantics, APassiveHeadStartsNoSearch) {
  expectRuns("a # passive, b <=> write(fired).", {{"a, b", "[fired] true"}, {"b, a", "b, a"}});
}

TEST(RefinedSemantics, BacktracksOverTheStoreAndTheHistory) {
  const std::string File = "p(X), q ==> nonvar(X) | write(X).  r, q <=> (s ; true).  s <=> fail.";
  expectRuns(File, {{"p(A), q, member(A, [1, 2])", "[12] p(1), q, A = 1 ; p(2), q, A = 2"},
                    {"q, (r ; true)", "true ; q"},
                    {"q, \\+ \\+ r", "q"}});
  EXPECT_THAT(runOf(File, "q, r").Firings, SizeIs(2));
}

TEST(RefinedSemantics, TakesTheNewestPartnerOrAnyOther) {
  const std::string File = "get(X), v(Y) <=> Y > 0 | X = Y.";
  expectRuns(File, {{"v(1), v(2), get(X)", "v(1), X = 2"}});
  // Neither a partner whose guard fails, nor one whose guard raises an error, is an alternative.
  EXPECT_THAT(allRuns(File, "v(a), v(1), v(0), v(2), get(X)"),
              UnorderedElementsAre("v(a), v(1), v(0), X = 2", "v(a), v(0), v(2), X = 1"));
  EXPECT_THAT(allRuns(File, "v(1), v(1), v(1), get(X)"), SizeIs(1));
}

TEST(RefinedSemantics, AHistoryTellsCopiesApart) {
  EXPECT_THAT(allRuns("v # passive, w ==> true.  get, v <=> true.", "v, w, v, get"), SizeIs(2));
}

TEST(RefinedSemantics, FiresTheMatchesOfAJoinInAnyOrder) {
  const auto All = allRuns("go, a(X), b(Y) ==> write(X - Y).", "a(1), a(2), b(3), b(4), go");
  EXPECT_THAT(All, SizeIs(24));
  EXPECT_THAT(std::set(All.begin(), All.end()), SizeIs(24));
}

TEST(RefinedSemantics, APartnerThatABodyAddsFiresOnce) {
  const std::string File = "go, n(X) ==> X < 3 | write(X), Y is X + 10, m(Y).  m(11) <=> n(2).";
  EXPECT_THAT(allRuns(File, "n(0), n(1), go"),
              UnorderedElementsAre("[120] n(0), n(1), go, n(2), m(12), m(10)",
                                   "[012] n(0), n(1), go, m(10), n(2), m(12)"));
  EXPECT_THAT(allRuns("go \\ n(X) # passive <=> write(X), Y is X + 1, n(Y).", "n(0), go"),
              ElementsAre("[0] go, n(1)"));
}

TEST(RefinedSemantics, LookingForAlternativesLeavesNoTrace) {
  const std::string File = "get, v(X) <=> write(X), X > 1 | write(got).";
  EXPECT_THAT(allRuns(File, "v(3), v(2), v(1), get"),
              UnorderedElementsAre("[12got] v(3), v(1)", "[13got] v(2), v(1)"));
}

TEST(RefinedSemantics, WakesByDeclarationAndThenByAgeOrInAnyOrder) {
  const std::string File =
      ":- chr_constraint b/2, a/2.  a(1, N) <=> write(N).  b(1, N) <=> write(N).";
  expectRuns(File, {{"a(X, 1), b(X, 2), a(X, 3), X = 1", "[213] X = 1"},
                    {"b(X, 1), a(Y, 2), Y - X = 1 - 1", "[21] X = 1, Y = 1"}});
  EXPECT_THAT(allRuns(File, "a(X, 1), b(X, 2), a(X, 3), X = 1"), SizeIs(6));
}

TEST(RefinedSemantics, WakesOnlyForAnArgumentThatAHeadOrAGuardLooksAt) {
  expectRuns("w(X, _) <=> find_chr_constraint(on), X \\== a | true.  on, off <=> true.",
             {{"w(A, B), on, B = 1", "w(A, 1), on, B = 1"}, {"w(A, B), on, A = 1", "on, A = 1"}});
}

TEST(RefinedSemantics, TriesPartnersOldestFirstOnceTheirVariableIsUnified) {
  expectRuns(
      "get(K), v(K, N) <=> write(N), fail.",
      {{"v(X, 1), v(X, 2), get(X)", "[2] fail"}, {"v(X, 1), v(Y, 2), X = Y, get(X)", "[1] fail"}});
}

TEST(RefinedSemantics, RecordsFiringsAndChoices) {
  RunRequest Request = requestOf("v(1), v(2), v(3), get");
  Request.Record = RunRequest::Detail::States;
  Request.Choices.Rest = ChoicePlan::Policy::Last;
  const std::string File = "never, v(_) <=> true.  get \\ v(X) <=> X < 3 | true.";
  const auto Ran = runOf(File, Request);
  const Printer Style{Syntax::Prolog};
  ASSERT_THAT(Ran.Firings, SizeIs(2));
  EXPECT_EQ(std::tuple(Ran.Firings[0].Rule, Ran.Firings[0].ActiveHead, Ran.Firings[0].Goal),
            std::tuple(1U, 0U, 3U));
  EXPECT_EQ(Style.goals(Ran.Firings[0].Atoms), "get, v(1)");
  EXPECT_EQ(Style.goals(Ran.Firings[0].After), "v(2), v(3), get");
  ASSERT_THAT(Ran.Choices, SizeIs(1));
  EXPECT_EQ(std::tuple(Ran.Choices[0].Head, Ran.Choices[0].Alternatives, Ran.Choices[0].Taken),
            std::tuple(1U, 2U, 1U));
  EXPECT_EQ(Style.term(Ran.Choices[0].Atom), "v(1)");
  Request.SeeksChoices = false;
  EXPECT_THAT(runOf(File, Request).Choices, IsEmpty());
}

TEST(RefinedSemantics, TakesAnotherOrderOfRules) {
  const std::string File = "a <=> write(1).  a <=> write(2).";
  RunRequest Request = requestOf("a");
  Request.RuleOrder = {1, 0};
  EXPECT_EQ(shown(runOf(File, Request), Request), "[2] true");
}

TEST(RefinedSemantics, CollectsWhatAGoalTells) {
  RunRequest Request = requestOf("main");
  Request.OnlyCollects = true;
  const std::string File = "a(_) <=> fail.  main :- statistics(runtime, _), (a(1) ; a(2)), a(3).";
  EXPECT_EQ(shown(runOf(File, Request), Request), "a(1), a(3)");
}

TEST(RefinedSemantics, StopsAtEachLimit) {
  const std::string File = R"(
    count(N) <=> M is N + 1, count(M).
    nested <=> nested | true.
    spin :- spin.
    wide(X) :- wide(f(X, X)).
    deep(0, X, X) :- !.
    deep(N, X, Y) :- M is N - 1, deep(M, f(X, a), Y).
    double(0, X, X) :- !.
    double(N, X, Y) :- M is N - 1, double(M, f(X, X), Y).)";
  const auto Source = load(File);
  for (const char *Query : {"count(0)", "nested", "spin", "wide(_)", "between(1, inf, _)",
                            "deep(50000, a, X)", "double(60, Z, X)", "double(60, a, X), write(X)",
                            "length(L, 100000000)", "format(\"~*c\", [100000000, 65])"}) {
    RunRequest Request = requestOf(Query);
    Request.SeeksLoops = false;
    Request.MaxWork = 2000000;
    EXPECT_EQ(Source->FrontEnd.Machine->run(Request).How, chrconf::Run::Ending::Limit) << Query;
  }
}

} // namespace
} // namespace chrconf::prolog
