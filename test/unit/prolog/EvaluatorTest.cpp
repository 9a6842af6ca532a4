// Goals on concrete terms. Each definite answer is the one that SWI-Prolog 9 gives.

#include "Support.h"
#include "prolog/read/Reader.h"
#include "prolog/read/Text.h"

namespace chrconf::prolog {
namespace {

constexpr const char *File = R"(
:- chr_constraint c/1.
:- dynamic stored/1.
c(_) <=> true.
stored(1).
store(X) :- assertz(stored(X)).
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
post_all([]).
post_all([X|Xs]) :- c(X), post_all(Xs).
is_pair(_ - _) ?- true.
is_same(X, X) :- -?-> true.
forever :- forever.
grow(X) :- grow(f(X, X)).
)";

std::string solve(const std::string &Goal, bool InGuard = true) {
  static const std::shared_ptr<const Program> Source = load(File);
  const std::u32string Text = decode(Goal + " .");
  const SyntaxSettings Syntax;
  const Sentence Read = *Reader(Text, Syntax).next();
  SourceEvaluator::Solution Found =
      Source->FrontEnd.Evaluator->solve(Read.Value, InGuard, Read.Variables);
  if (Found.Result != SourceEvaluator::Outcome::Holds)
    return Found.Result == SourceEvaluator::Outcome::Fails ? "fail" : "unknown";
  Found.Equations.insert(Found.Equations.end(), Found.Atoms.begin(), Found.Atoms.end());
  return Printer{Syntax::Prolog}.goals(Found.Equations);
}

void expectAnswers(std::initializer_list<std::pair<const char *, const char *>> Table) {
  for (const auto &[Goal, Answer] : Table)
    EXPECT_EQ(solve(Goal), Answer) << Goal;
}

TEST(Evaluator, SeesHowFarTermsAreBound) {
  expectAnswers({{"var(X)", "true"},
                 {"var(f(X))", "fail"},
                 {"X \\== Y", "true"},
                 {"X \\= Y", "fail"},
                 {"\\+ X = a", "fail"},
                 {"\\+ \\+ X = a", "true"},
                 {"atom([])", "fail"},
                 {"is_list([a|_])", "fail"}});
}

TEST(Evaluator, OrdersTerms) {
  expectAnswers(
      {{"msort([f(a), b, 2, 1.0, 1, g, e(a, a)], L)", "L = [1.0, 1, 2, b, g, f(a), e(a, a)]"},
       {"sort([c, a, c], L)", "L = [a, c]"},
       {"keysort([b-1, a-2, b-0], L)", "L = [a - 2, b - 1, b - 0]"},
       {"X @< a", "true"},
       {"compare(O, 2, 1)", "O = (>)"},
       {"X @< Y", "unknown"}});
}

TEST(Evaluator, Computes) {
  expectAnswers({{"X is 7 / 2", "X = 3.5"},
                 {"X is 6 / 2", "X = 3"},
                 {"X is -7 // 2", "X = -3"},
                 {"X is -7 div 2", "X = -4"},
                 {"X is -7 mod 2", "X = 1"},
                 {"X is -7 rem 2", "X = -1"},
                 {"X is 2 ** 10 >> 3", "X = 128"},
                 {"X is round(-2.5)", "X = -3"},
                 {"1 =:= 1.0", "true"},
                 {"1 is 1.0", "fail"},
                 {"succ(X, 0)", "fail"},
                 {"X #= 2 + 3", "X = 5"}});
}

TEST(Evaluator, KnowsLists) {
  expectAnswers({{"member(X, [1, 2, 3]), X > 1", "X = 2"},
                 {"append(X, [c], [a, b, c])", "X = [a, b]"},
                 {"select(b, [a, b, c], L)", "L = [a, c]"},
                 {"nth1(I, [a, b], b)", "I = 2"},
                 {"subtract([a, b, a, c], [a], L)", "L = [b, c]"},
                 {"union([a, b], [b, c], L)", "L = [a, b, c]"},
                 {"length([a, b], N)", "N = 2"},
                 {"maplist(succ, [1, 2], L)", "L = [2, 3]"},
                 {"findall(X, between(1, 3, X), L)", "L = [1, 2, 3]"},
                 {"setof(X, Y^member(X-Y, [b-1, a-2]), L)", "L = [a, b]"},
                 {"f(a) =.. L", "L = [f, a]"}});
}

TEST(Evaluator, RunsTheFilesPredicates) {
  expectAnswers({{"larger(1, 2, M)", "M = 2"},
                 {"larger(2, 1, M), M < 2", "fail"},
                 {"(member(X, [1, 2]) -> X > 1 ; true)", "fail"},
                 {"(member(X, [1, 2]) *-> X > 1 ; true)", "X = 2"}});
}

TEST(Evaluator, MatchesTheHeadOfAMatchingClause) {
  expectAnswers({{"is_pair(X - 1)", "true"},
                 {"is_pair(X)", "fail"},
                 {"is_same(X, X)", "true"},
                 {"is_same(X, Y)", "fail"}});
}

TEST(Evaluator, KnowsOtherSystemsPredicatesOnPlainValues) {
  expectAnswers({{"mod(7, 3, X)", "X = 1"},
                 {"mod(-7, 3, X)", "unknown"},
                 {"mod(-7, 3, 0)", "fail"},
                 {"nonground(f(X))", "true"},
                 {"entailed(2 = 2), \\+ entailed(2 < 1)", "true"},
                 {"entailed(X < 1)", "unknown"},
                 {"getval(counter, X)", "unknown"}});
}

TEST(Evaluator, GivesUpRatherThanGuess) {
  for (const char *Goal : {"forever", "grow(a)", "X is 1 // 0", "X < 1", "a < 1", "X is 2 ** 200",
                           "undefined(1)", "stored(2)", "X = f(X)", "assertz(a)", "c(1)", "G",
                           "\\+ undefined", "length(_, _), fail", "X #> 0"})
    EXPECT_EQ(solve(Goal), "unknown") << Goal;
}

TEST(Evaluator, HasOnlyTheArithmeticOfSwiProlog) {
  for (const char *Goal : {"X is succ(1)", "X #= 2 ** 3", "X #= 6 / 2", "X #= sign(2)", "X #= +(1)",
                           "X #= truncate(2.5)", "X is -2.5 * 0.0", "X is -(0.0)", "X is 1 / inf",
                           "X is atan(inf)", "X is 0 ** 2.5"})
    EXPECT_EQ(solve(Goal), "unknown") << Goal;
  expectAnswers({{"X #= 2 ^ 3 - abs(-1)", "X = 7"}, {"-inf < 0", "true"}});
}

/// The outcome of the guard of `c(X, Y) <=> Guard | true` on two unbound variables.
SourceEvaluator::Outcome guardOutcome(const std::string &Guard, const std::string &Option = "") {
  const auto Source = load(Option + "\nc(X, Y) <=> " + Guard + " | true.");
  EXPECT_TRUE(Source->Rules[0].Guard.is(Op::Foreign)) << Guard;
  return Source->FrontEnd.Evaluator->solve(Source->Rules[0].Guard, true, 100).Result;
}

TEST(Evaluator, AGuardCannotBindTheHeads) {
  using enum SourceEvaluator::Outcome;
  for (const char *Guard : {"X \\= a", "X \\= Y", "X \\= f(_)", "memberchk(a, [X, a])",
                            "\\+ member(X, [a])", "\\+ ?=(X, a)"})
    EXPECT_EQ(guardOutcome(Guard), Holds) << Guard;
  for (const char *Guard : {"\\+ \\+ X = a", "subsumes_term(X, a)", "f(X, Y) \\= f(_, Y)"})
    EXPECT_EQ(guardOutcome(Guard), Fails) << Guard;
  EXPECT_EQ(guardOutcome("copy_term(X, Z), Z = a"), Unknown);

  const std::string Off = ":- chr_option(check_guard_bindings, off).";
  EXPECT_EQ(guardOutcome("X \\= a", Off), Unknown);
  EXPECT_EQ(guardOutcome("f(X, a) \\= f(b, b)", Off), Holds);
}

TEST(Evaluator, ABodyMayAddConstraintsButMustHaveOneSolution) {
  EXPECT_EQ(solve("post_all([1, X]), X = 2", false), "X = 2, c(1), c(2)");
  EXPECT_EQ(solve("member(a, [a, a])", false), "true");
  EXPECT_EQ(solve("member(X, [a, b])", false), "unknown");
  // The rules might make c(1) fail, and Prolog would then take the other branch.
  EXPECT_EQ(solve("(c(1) -> true ; c(2))", false), "unknown");
  EXPECT_EQ(solve("\\+ c(1)", false), "unknown");
}

TEST(Evaluator, RunsADynamicPredicateThatNothingChanges) {
  const auto Source = load(":- dynamic on/1, off/1.\non(1).\nc <=> on(1), \\+ off(1) | true.");
  for (const Term &Goal : Source->Rules[0].Guard.args()) {
    EXPECT_TRUE(Goal.is(Op::Foreign));
    EXPECT_EQ(Source->FrontEnd.Evaluator->solve(Goal, true, 0).Result,
              SourceEvaluator::Outcome::Holds);
  }
}

TEST(Evaluator, ItsFingerprintCoversClausesAndTypes) {
  const auto Fingerprint = [](const std::string &Text) {
    return load("c(X) <=> ok(X) | true.\n" + Text)->FrontEnd.Evaluator->fingerprint();
  };
  EXPECT_EQ(Fingerprint("ok(1)."), Fingerprint("% a comment\nok( 1 )."));
  EXPECT_NE(Fingerprint("ok(1)."), Fingerprint("ok(1.0)."));
  EXPECT_NE(Fingerprint("ok(1)."), Fingerprint("ok(1). :- dynamic ok/1."));
  EXPECT_NE(Fingerprint(":- chr_constraint c(+int)."),
            Fingerprint(":- chr_constraint c(+natural)."));
}

} // namespace
} // namespace chrconf::prolog
