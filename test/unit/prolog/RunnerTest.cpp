// What Prolog's guards, declarations and built-in predicates do in a run. The built-in predicates
// are also held against SWI-Prolog itself, by test/differential/goals.txt.

#include "RunSupport.h"

namespace chrconf::prolog {
namespace {

constexpr const char *OneRule = "c(0) <=> true.\n";

TEST(Runner, AGuardCannotBindTheHeads) {
  const std::string Rules = "c(X) <=> X = 1 | write(one).  d(X) <=> X \\= 1 | write(other).";
  expectRuns(Rules, {{"c(A)", "c(A)"}, {"c(A), A = 1", "[one] A = 1"}, {"d(A)", "[other] true"}});
  expectRuns(":- chr_option(check_guard_bindings, off).\n" + Rules,
             {{"c(A)", "[one] A = 1"}, {"d(A)", "d(A)"}});
  EXPECT_EQ(runOf(":- chr_option(check_guard_bindings, error).\n" + Rules, "c(A)").How,
            chrconf::Run::Ending::Error);
}

TEST(Runner, AGuardsBindingWakesAtomsBeforeItFails) {
  expectRuns("c(X) <=> X = 1 | true.  w(1) <=> write(woken).",
             {{"w(A), c(A)", "[woken] w(A), c(A)"}});
}

TEST(Runner, AGuardLocksTheHeadsOnlyFromTheFirstGoalThatMayBindThem) {
  expectRuns("c(X) <=> \\+ find_chr_constraint(c(0)), X \\= 1 | true.", {{"c(A)", "c(A)"}});
  expectRuns("c(X) <=> X \\= 1, \\+ find_chr_constraint(c(0)) | true.", {{"c(A)", "true"}});
}

TEST(Runner, AGuardKeepsItsFirstSolution) {
  expectRuns("c(L) <=> member(X, L), X > 1 | write(X), X > 2.", {{"c([1, 2, 3])", "[2] fail"}});
  expectRuns("c(X) <=> !, X > 1 | true.", {{"c(2)", "true"}, {"c(1)", "stuck: !"}});
}

TEST(Runner, ACutInABodyIsLocalToIt) {
  expectRuns("c(X) <=> member(X, [1, 2]), !.",
             {{"member(A, [a, b]), c(B)", "A = a, B = 1 ; A = b, B = 1"}});
}

TEST(Runner, AGuardSeesTheActiveAtomUnlessOptimised) {
  const std::string Rule = "c(_) <=> find_chr_constraint(c(_)) | write(seen).";
  expectRuns(Rule, {{"c(1)", "[seen] true"}});
  expectRuns(":- chr_option(debug, off).\n" + Rule, {{"c(1)", "c(1)"}});
}

TEST(Runner, TheOptimiserJoinsKnownHeadsFirst) {
  const std::string Rule = "go(K), a(X), b(K, Y) ==> write(X - Y).";
  const char *Query = "a(1), a(2), b(k, 3), b(k, 4), go(k), fail";
  expectRuns(Rule, {{Query, "[2-42-31-41-3] fail"}});
  expectRuns(":- chr_option(debug, off).\n" + Rule, {{Query, "[2-41-42-31-3] fail"}});
}

TEST(Runner, ABrokenDeclarationIsAnError) {
  expectRuns(R"(
    :- chr_type colour ---> red ; mix(colour, colour).
    :- chr_constraint c(+int, -), d(?colour).
    c(0, _) <=> d(green).)",
             {{"c(1, A)", "c(1, A)"},
              {"c(0, A)", "error: d(green)"},
              {"c(A, B)", "error: c(A, B)"},
              {"c(a, B)", "error: c(a, B)"},
              {"c(1, 2)", "error: c(1, 2)"},
              {"d(A), A = mix(red, B)", "d(mix(red, B)), A = mix(red, B)"},
              {"d(A), A = mix(red, B), B = blue", "error: d(mix(red, blue))"}});
}

TEST(Runner, NamesTheGoalAndTheRuleThatEndARun) {
  const std::string File = "a <=> true.  c(G) <=> maplist(call, [G]).  d(L) <=> sum_list(L, 3).";
  expectRuns(File, {{"c(label([X]))", "stuck: label([X])"}, {"d([a])", "error: sum_list([a], 3)"}});
  EXPECT_EQ(runOf(File, "c(label([X]))").CulpritRule, 1U);
  EXPECT_EQ(runOf(File, "a, label([X])").CulpritRule, std::nullopt);
}

TEST(Runner, GivesUpOnWhatItCannotRunExactly) {
  for (const char *Goal :
       {"undefined(1)", "read(X)", "X is random(9)", "X is cputime", "get_time(X)", "X = f(X)",
        "X is 2 ** 200", "X @< Y", "other:c(1)", "c(X), copy_term(X, Y), Y = 1", "tabled(X)",
        "setarg(1, f(a), b)", "catch(undefined, _, true)", "write(stream, a)", "halt"})
    EXPECT_EQ(runOf(OneRule + std::string(":- table tabled/1. tabled(1)."), Goal).How,
              chrconf::Run::Ending::Stuck)
        << Goal;
}

TEST(Runner, CatchesWhatARuleThrows) {
  expectRuns("c(X) <=> X > 1 | throw(big(X)).",
             {{"catch((c(0), c(2)), big(Y), true)", "Y = 2"},
              {"catch(c(a), error(type_error(T, _), _), true), !, fail", "fail"},
              {"catch(c(2), small, true)", "error: throw(big(2))"},
              {"c(A)", "error: A > 1"}});
}

TEST(Runner, FindsAllSolutions) {
  expectRuns(
      OneRule,
      {{"c(1), c(2), findall(X, find_chr_constraint(c(X)), L)", "c(1), c(2), L = [2, 1]"},
       {"bagof(X, member(K - X, [b - 1, a - 2, b - 3]), L)", "K = a, L = [2] ; K = b, L = [1, 3]"},
       {"forall(member(X, [1, 2]), c(X))", "true"},
       {"aggregate_all(max(X), member(X, [1, 3, 2]), M)", "M = 3"}});
}

TEST(Runner, RunsTheFilesPredicatesAndGrammars) {
  expectRuns(OneRule + std::string(R"(
    post([]).
    post([X|Xs]) :- c(X), post(Xs).
    twice(G) :- G, G.
    append(mine, _, _).
    digits([D|Ds]) --> [D], { integer(D) }, !, digits(Ds).
    digits([]) --> [].)"),
             {{"post([1, 0, 2])", "c(1), c(2)"},
              {"member(X, [1, 2]), twice(!)", "X = 1 ; X = 2"},
              {"append(X, a, b), nth0(1, [a, b], Y)", "X = mine, Y = b"},
              {"phrase(digits(Ds), [1, 2, a], R)", "Ds = [1, 2], R = [a]"}});
}

TEST(Runner, EachRunStartsFromWhatLoadingLeft) {
  expectRuns(OneRule + std::string(R"(
    :- dynamic f/1.
    f(1).
    :- initialization(assertz(f(3))).
    :- assertz(f(2)), nb_setval(n, 5).)"),
             {{"retract(f(X)), nb_setval(n, X)", "X = 1 ; X = 2 ; X = 3"},
              {"findall(X, f(X), L), nb_getval(n, N)", "L = [1, 2, 3], N = 5"}});
  expectRuns(OneRule + std::string(":- dynamic f/1.\n:- initialization((read(X), assertz(f(X))))."),
             {{"c(1)", "c(1)"}, {"f(X)", "stuck: f(X)"}});
}

TEST(Runner, GoalsWait) {
  expectRuns(OneRule, {{"dif(X, 1), member(X, [1, 2, Y])", "X = 2 ; Y = X, dif(X, 1)"},
                       {"freeze(X, c(X)), write(a), X = 1", "[a] c(1), X = 1"},
                       {"when(ground(X - Y), write(now)), X = 1",
                        "X = 1, when(ground(1 - Y), write(now))"}});
}

TEST(Runner, EachGoalThatPrintsIsOneEffect) {
  std::vector<std::string> Texts;
  for (const Term &Effect :
       runOf(OneRule, "print('A' - X), nl, format(\"~a~t~4|~2f~n\", [a, 0.5])").Effects)
    Texts.push_back(Effect.name().str());
  EXPECT_THAT(Texts, ElementsAre("'A'-_", "\n", "a   0.50\n"));
  expectRuns(":- op(700, xfx, likes).\n" + std::string(OneRule),
             {{"write(likes(a, b))", "[a likes b] true"}});
}

TEST(Runner, ConvertsText) {
  expectRuns(OneRule,
             {{"atom_concat(X, b, ab), atom_length(abc, N)", "X = a, N = 3"},
              {"atomic_list_concat(L, '-', 'a-1'), atom_number('2', N)", "L = [a, '1'], N = 2"},
              {"format(atom(A), \"~w!\", [1 + 2])", "A = '1+2!'"}});
}

TEST(Runner, KnowsWhatOldFilesCall) {
  expectRuns(OneRule, {{"on_exception(e, raise_exception(e), write(caught))", "[caught] true"},
                       {"setval(n, 1), incval(n), getval(n, N)", "N = 2"},
                       {"globalize(f(Y, X)), var_compare(O, X, Y)", "O = (>)"}});
  expectRuns(":- chr_constraint (:)/2.  X:a <=> write(X).", {{"x:a, y:b", "[x] :(y, b)"}});
}

TEST(Runner, AddsNoAtomThatIsAlreadyInTheStore) {
  const std::string Rule = "e(X, Y) ==> e(Y, X).";
  expectRuns("option(already_in_store, on).\n" + Rule, {{"e(1, 2)", "e(1, 2), e(2, 1)"}});
  EXPECT_TRUE(load("option(already_in_store, on).\n" + Rule)->FrontEnd.Machine->allowsForGaps());
  EXPECT_FALSE(load("option(already_in_store, on). option(other, on).\n" + Rule)
                   ->FrontEnd.Machine->allowsForGaps());
  expectRuns("m(X), m(Y) <=> Z is min(X, Y), m(Z) pragma already_in_heads.",
             {{"m(1), m(2)", "stuck: m(1)"}});
}

} // namespace
} // namespace chrconf::prolog
