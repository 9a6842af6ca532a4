// What each kind of goal becomes. Most cases come in pairs: one that is exact, and a near miss.

#include "Support.h"

namespace chrconf::prolog {
namespace {

/// `p/2` takes any terms, `g/2` ground ones, and `n/2` integers.
constexpr const char *Prelude = ":- chr_constraint p/2, g(+, +), n(+int, +int), q/1.\n";

void expectLowerings(std::initializer_list<std::pair<const char *, const char *>> Table,
                     const std::string &Clauses = "") {
  for (const auto &[Text, Expected] : Table)
    EXPECT_EQ(lowered(Prelude + std::string(Text) + "\n" + Clauses),
              *Expected != 0 ? Expected : Text);
}

/// The rule is lowered to what it says.
constexpr const char *Exact = "";

TEST(Guards, EqualityAsksAndMayMatch) {
  expectLowerings({{"p(X, Y) <=> X = Y | true.", "p(X, Y) <=> X == Y | true."},
                   {"p(X, Y) <=> X = f(Z), Z == Y | q(Z).", Exact},
                   {"p(X, _) <=> X == f(_) | true.", "p(X, _) <=> test(X == f(_)) | true."}});
}

TEST(Guards, NonUnifiabilityIsExactOnlyIfItMeetsNoLock) {
  expectLowerings({{"p(X, Y) <=> X \\= Y | true.", "p(X, Y) <=> foreign(X \\= Y) | true."},
                   {"p(X, _) <=> \\+ X = a | true.", "p(X, _) <=> foreign(\\+ X = a) | true."},
                   {"p(X, _) <=> X \\= f(_) | true.", "p(X, _) <=> foreign(X \\= f(_)) | true."},
                   {"g(X, Y) <=> X \\= Y | true.", Exact},
                   {"p(X, _) <=> nonvar(X), X \\= f(_) | true.",
                    "p(X, _) <=> nonvar(X), test(X \\= f(_)) | true."},
                   {"p(X, _) <=> nonvar(X), X \\= f(a) | true.",
                    "p(X, _) <=> nonvar(X), foreign(X \\= f(a)) | true."},
                   {"p(X, Y) <=> \\+ unifiable(X, Y, _) | true.", "p(X, Y) <=> X \\= Y | true."}});
}

TEST(Guards, AFiniteDomainGoalTestsOnlyGroundOperands) {
  expectLowerings({{"p(X, _) <=> #>(X, 0) | true.", "p(X, _) <=> foreign(#>(X, 0)) | true."},
                   {"n(X, _) <=> #>(X, 0) | true.", "n(X, _) <=> test(#>(X, 0)) | true."}});
}

TEST(Guards, WithoutLocksTheyMustNotBindTheHeads) {
  for (const char *Option :
       {":- chr_option(check_guard_bindings, off).", ":- chr_option(check_guard_bindings, error).",
        "option(check_guard_bindings, off)."})
    expectLowerings(
        {{"p(X, _) <=> X = a | true.", "p(X, _) <=> foreign(X = a) | true."},
         {"p(X, Y) <=> X is Y + 1 | true.", "p(X, Y) <=> foreign(X is Y + 1) | true."},
         {"p(X, L) <=> member(X, L) | true.", "p(X, L) <=> foreign(member(X, L)) | true."},
         {"p(X, Y) <=> X == Y, Z is X + 1 | q(Z).", Exact},
         {"p(X, _) <=> nonvar(X), X = f(Z) | q(Z).", Exact},
         {"g(X, _) <=> X = f(a, Z) | q(Z).", Exact}},
        Option);
}

TEST(Guards, AModeThatMayNotHoldStopsAProofWhereTheRuleLooksAtIt) {
  expectLowerings({{"g(a, _) <=> true.", "g(a, _) <=> foreign(unproved_mode(g(+, +), 1)) | true."},
                   {"g(X, _) <=> X \\== a | true.",
                    "g(X, _) <=> foreign(unproved_mode(g(+, +), 1)), foreign(X \\== a) | true."},
                   {"g(_, a) <=> true.", Exact},
                   {"g(X, _) <=> X > 0 | q(X).", Exact}},
                  "q(X) <=> g(X, 1).");
}

/// Whether `use` gets a ground argument from \p Rules for `make`, whose input has the \p Mode.
bool bindsResult(const std::string &Mode, const std::string &Rules) {
  const Loaded File = loadText(":- chr_type list(T) ---> [] ; [T|list(T)].\n"
                               ":- chr_constraint use(+), other/1, start(" +
                                   Mode + "), make(" + Mode +
                                   ", ?).\n"
                                   "use(a) <=> true.\n"
                                   "start(X) <=> make(X, R), use(R).\n" +
                                   Rules,
                               "modes.chr", Purpose::Checking);
  EXPECT_TRUE(File.Errors.empty()) << Rules;
  return File.Source->Rules.front().Guard.isTrue();
}

TEST(Guards, ACallBindsItsResultIfItsRulesCoverAllCases) {
  const std::string Signs = "make(X, R) <=> X < 0 | R = a. make(X, R) <=> 0 =< X | R = b.";
  EXPECT_TRUE(bindsResult("+int", Signs));
  EXPECT_FALSE(bindsResult("+float", Signs));
  EXPECT_FALSE(bindsResult("?int", Signs));
  EXPECT_FALSE(bindsResult("+int", Signs + " other(Y) \\ make(_, R) <=> R = Y."));
  EXPECT_TRUE(bindsResult("+int", Signs + " other(_) \\ make(_, R) <=> R = c."));
  EXPECT_TRUE(
      bindsResult("+float", "make(X, R) <=> X < 0 | R = a. make(X, R) <=> \\+ 0 > X | R = b."));
  EXPECT_FALSE(bindsResult("+int", "make(X, R) <=> X < 0 | R = a. make(X, R) <=> 0 < X | R = b."));

  const std::string Count =
      "make(0, R) <=> R = z. make(N, R) <=> N > 0 | M is N - 1, R = s(Q), make(M, Q).";
  EXPECT_TRUE(bindsResult("+natural", Count));
  EXPECT_FALSE(bindsResult("+int", Count));

  const std::string Copy = "make([], R) <=> R = []. make([X|T], R) <=> R = [X|Q], make(T, Q).";
  EXPECT_TRUE(bindsResult("+list(int)", Copy));
  EXPECT_FALSE(bindsResult("+", Copy));
  EXPECT_FALSE(bindsResult("+list(int)", Copy + " :- chr_option(debug, off)."));
  EXPECT_FALSE(bindsResult("+list(int)", "make([], R) <=> R = []. make([X], R) <=> R = X."));

  EXPECT_TRUE(bindsResult("+", "make(a, R) <=> R = a. make(X, R) <=> X \\== a | R = b."));
  EXPECT_FALSE(bindsResult("+", "make(f(a), R) <=> R = a. make(f(_), R) <=> R = b."));
  EXPECT_FALSE(bindsResult("+", "make(_, R) <=> R = f(_)."));
  EXPECT_FALSE(bindsResult("+", "make(X, X) <=> true."));
  EXPECT_FALSE(bindsResult("+", "make(_, R) # passive <=> R = a."));
  EXPECT_FALSE(bindsResult(
      "+", "make(_, R) <=> random(2) =:= 0 | R = a. make(_, R) <=> random(2) =\\= 0 | R = a."));
}

TEST(Guards, NonIdentityIsExactOnlyOnceItCannotChange) {
  expectLowerings(
      {{"p(X, Y) <=> X \\== Y | true.", "p(X, Y) <=> foreign(X \\== Y) | true."},
       {"g(X, Y) <=> X \\== Y | true.", "g(X, Y) <=> X \\= Y | true."},
       {"p(X, Y) <=> X < Y, X \\== Y | true.", "p(X, Y) <=> X < Y, X \\= Y | true."},
       {"p(X, _) <=> nonvar(X), X \\== [] | true.", "p(X, _) <=> nonvar(X), X \\= [] | true."},
       {"p(X, Y) <=> nonvar(X), X \\== f(Y) | true.",
        "p(X, Y) <=> nonvar(X), foreign(X \\== f(Y)) | true."},
       {"p(X, Y) <=> (ground(X) ; ground(Y)), X \\== a | true.",
        "p(X, Y) <=> (ground(X) ; ground(Y)), foreign(X \\== a) | true."}});
}

TEST(Guards, TypeTestsAreMonotonicAndVarIsNot) {
  expectLowerings({{"p(X, Y) <=> integer(X), atom(Y) | true.", Exact},
                   {"p(X, _) <=> is_list(X) | true.", "p(X, _) <=> test(is_list(X)) | true."},
                   {"p(X, _) <=> \\+ var(X) | true.", "p(X, _) <=> nonvar(X) | true."},
                   {"p(X, _) <=> var(X) | true.", "p(X, _) <=> foreign(var(X)) | true."},
                   {"g(X, _) <=> var(X) | true.", "g(X, _) <=> fail | true."},
                   {"p(X, _) <=> \\+ atom(X) | true.", "p(X, _) <=> foreign(\\+ atom(X)) | true."},
                   {"g(X, _) <=> \\+ atom(X) | true.", Exact}});
}

TEST(Guards, NegationAndOrderNeedGroundOperands) {
  expectLowerings(
      {{"p(X, L) <=> member(X, L) | true.", "p(X, L) <=> test(member(X, L)) | true."},
       {"p(X, L) <=> \\+ member(X, L) | true.", "p(X, L) <=> foreign(\\+ member(X, L)) | true."},
       {"g(X, L) <=> \\+ member(X, L) | true.", "g(X, L) <=> \\+ test(member(X, L)) | true."},
       {"p(X, Y) <=> X @< Y | true.", "p(X, Y) <=> foreign(X @< Y) | true."},
       {"g(X, Y) <=> X @=< Y | true.", "g(X, Y) <=> \\+ test(Y @< X) | true."},
       {"n(X, Y) <=> X @> Y | true.", "n(X, Y) <=> Y < X | true."}});
}

TEST(Guards, AGoalStaysWithThoseThatUseItsBindings) {
  expectLowerings(
      {{"p(L, Y) <=> member(X, L), Y > 0, X > 1, Y < 9 | true.",
        "p(L, Y) <=> test((member(X, L), Y > 0, X > 1)), Y < 9 | true."},
       {"p(L, _) <=> member(X, L) | q(X).", "p(L, _) <=> foreign(member(X, L)) | q(X)."},
       {"p(L, _) <=> member(X, L), !, X > 1 | true.",
        "p(L, _) <=> foreign((member(X, L), !, X > 1)) | true."},
       {"p(X, _) <=> (X = f(Y) ; X = g(Y)) | q(Y).",
        "p(X, _) <=> foreign((X = f(Y) ; X = g(Y))) | q(Y)."},
       {"g(L, _) <=> member(X, L) | q(X).",
        "g(L, _) <=> test(member(X0, L)) | test((once(member(X0, L)), X = X0)), q(X)."}});
}

TEST(Guards, ConstraintsAndUnknownPredicatesAreForeign) {
  expectLowerings(
      {{"g(X, _) <=> q(X) | true.", "g(X, _) <=> foreign(q(X)) | true."},
       {"g(X, _) <=> elsewhere(X) | true.", "g(X, _) <=> foreign(elsewhere(X)) | true."},
       {"g(X, _) <=> known(X) | true.", "g(X, _) <=> foreign(known(X)) | true."},
       {"n(X, _) <=> X < random(9) | true.", "n(X, _) <=> foreign(X < random(9)) | true."}},
      ":- dynamic known/1.\nknown(1).");
}

TEST(Predicates, SmallOnesAreWrittenInPlace) {
  expectLowerings({{"p(X, _) <=> warm(X) | true.", "p(X, _) <=> (X == red ; X == amber) | true."},
                   {"p(X, Y) <=> both(X, Y).", "p(X, Y) <=> q(X), q(Y)."},
                   {"p(X, _) <=> warm(X).", "p(X, _) <=> test(warm(X))."}},
                  "warm(red).\nwarm(amber).\nboth(A, B) :- q(A), q(B).");
}

TEST(Predicates, PurityIsInherited) {
  expectLowerings({{"p(X, Y) <=> size(X, Y).", "p(X, Y) <=> test(size(X, Y))."},
                   {"p(X, Y) <=> first(X, Y).", "p(X, Y) <=> foreign(first(X, Y))."},
                   {"g(X, Y) <=> first(X, Y).", "g(X, Y) <=> test(first(X, Y))."},
                   {"g(X, _) <=> even(X).", "g(X, _) <=> foreign(even(X))."}},
                  "size([], 0).\nsize([_|T], N) :- size(T, M), N is M + 1.\n"
                  "first(L, X) :- member(X, L), !.\n"
                  "even(z).\neven(s(N)) :- odd(N).\nodd(s(N)) :- even(N).\nodd(N) :- q(N).");
}

TEST(Predicates, TheFilesOwnHideTheLibrarys) {
  expectLowerings({{"p(X, L) <=> member(X, L).", "p(X, L) <=> foreign(member(X, L))."}},
                  "member(X, [Y|_]) :- X == Y, !.");
}

TEST(Bodies, TestsAreNotConstraints) {
  expectLowerings({{"p(X, Y) <=> X = Y, X < 3, fail.", Exact},
                   {"p(X, Y) <=> dif(X, Y).", "p(X, Y) <=> X \\= Y."},
                   {"p(X, Y) <=> X \\= Y.", "p(X, Y) <=> foreign(X \\= Y)."},
                   {"p(X, Y) <=> X == Y.", "p(X, Y) <=> foreign(X == Y)."},
                   {"p(X, _) <=> nonvar(X).", "p(X, _) <=> foreign(nonvar(X))."},
                   {"p(G, _) <=> G.", "p(G, _) <=> foreign(G)."}});
}

TEST(Bodies, ABranchIsExactIfItIsDecidedWhenTheRuleFires) {
  expectLowerings(
      {{"p(X, _) <=> Y is X + 1, (Y > 0 -> q(a) ; q(b)).", Exact},
       {"g(X, _) <=> q(X), (X == a -> q(a) ; q(b)).", Exact},
       {"n(X, _) <=> (X > 0 -> q(a)).", "n(X, _) <=> (X > 0 -> q(a) ; fail)."},
       {"p(X, _) <=> q(X), (X > 0 -> q(a) ; q(b)).",
        "p(X, _) <=> q(X), foreign((X > 0 -> q(a) ; q(b)))."},
       {"p(X, _) <=> (X = a -> q(a) ; q(b)).", "p(X, _) <=> foreign((X = a -> q(a) ; q(b)))."}});
}

TEST(Bodies, ABranchAfterAFailingGoalKeepsTheStatesWithoutNumbers) {
  expectLowerings({{"g(X, _) <=> integer(X), (X > 0 -> q(a) ; q(b)).",
                    "g(X, _) <=> integer(X), (integer(X) -> (X > 0 -> q(a) ; q(b)) ; fail)."},
                   {"g(X, _) <=> X < 9, (X > 0 -> q(a) ; q(b)).", Exact},
                   {"n(X, _) <=> q(X), (X > 0 -> q(a) ; q(b)).", Exact},
                   {"g(X, _) <=> q(X), (X > 0 -> q(a) ; q(b)).",
                    "g(X, _) <=> q(X), (integer(X) -> (X > 0 -> q(a) ; q(b)) ; test((X > 0 -> q(a) "
                    "; q(b))))."}},
                  "q(none) <=> fail.");
  expectLowerings({{"g(X, _) <=> q(X), (X > 0 -> q(a) ; q(b)).", Exact}});
}

TEST(Bodies, AChoiceIsARelationUnlessItAddsConstraintsOrIsCut) {
  expectLowerings({{"p(X, _) <=> (X = 0 ; X = 1).", "p(X, _) <=> test((X = 0 ; X = 1))."},
                   {"p(X, Y) <=> (q(X) ; q(Y)).", "p(X, Y) <=> foreign((q(X) ; q(Y)))."},
                   {"p(X, L) <=> member(X, L), !.", "p(X, L) <=> test(member(X, L)), foreign(!)."},
                   {"p(X, _) <=> !, q(X).", "p(X, _) <=> q(X)."}});
}

TEST(Bodies, OutputIsAnEffect) {
  expectLowerings(
      {{"p(X, _) <=> write(X), nl.", "p(X, _) <=> effect(write(X)), effect(nl)."},
       {"p(X, _) <=> format(atom(X), a, []).", "p(X, _) <=> foreign(format(atom(X), a, []))."}});
}

TEST(Bodies, ArithmeticMayBeDelayed) {
  expectLowerings({{"p(X, Y) <=> freeze(X, Y is X + 1).", "p(X, Y) <=> Y is X + 1."},
                   {"p(X, Y) <=> freeze(Y, X > 1).", "p(X, Y) <=> foreign(freeze(Y, X > 1))."}});
}

TEST(Numbers, AreIntegersOnlyWhereNothingSaysOtherwise) {
  expectLowerings(
      {{"p(X, Y) <=> X // 2 < Y mod 3 | true.", Exact},
       {"n(X, Y) <=> X / 2 < Y | true.", "n(X, Y) <=> real(X / 2 < Y) | true."},
       {"p(X, Y) <=> X < 1, Y < floor(X) | true.",
        "p(X, Y) <=> real(X < 1), real(Y < floor(X)) | true."},
       {"p(X, Y) <=> Y < floor(X / 2) | true.", "p(X, Y) <=> Y < floor(real(X / 2)) | true."},
       {"p(X, _) <=> X < 0.5 | true.", "p(X, _) <=> real(X < 0.5) | true."},
       {"p(X, _) <=> X < 1 | true.\nq(Y) <=> Z is Y / 2, p(Z, 0).",
        "p(X, _) <=> real(X < 1) | true."},
       {"p(X, _) <=> X < 1 | true.\ndemo :- p(0.5, 0).", "p(X, _) <=> real(X < 1) | true."},
       {"p(X, _) <=> X < 1 | true.\ndemo :- p(0, 0.5).", "p(X, _) <=> X < 1 | true."}});
}

TEST(Numbers, AnOperandThatMayBeAnExpressionIsLeftToProlog) {
  expectLowerings({{"p(X, Y) <=> X < 9 | p(X + 1, Y).", "p(X, Y) <=> test(X < 9) | p(X + 1, Y)."},
                   {"p(X, Y) <=> integer(X), X < 9 | p(X + 1, Y).", Exact}});
}

TEST(Numbers, AnyFunctionButAnIntegerOneMayGiveAFraction) {
  for (const std::string Goal :
       {"Z is sinh(Y)", "Z is Y rdiv 2", "Z is own(Y)", "atom_number(Y, Z)"})
    EXPECT_EQ(lowered("p(X) <=> X < 1 | true.\nq(Y) <=> " + Goal + ", p(Z)."),
              "p(X) <=> real(X < 1) | true.");
}

TEST(Numbers, PlusIsASumIfItsResultIsNew) {
  expectLowerings({{"p(X, Y) <=> plus(X, Y, Z), q(Z).", "p(X, Y) <=> Z is X + Y, q(Z)."},
                   {"p(X, Y) <=> plus(X, Z, Y), q(Z).", "p(X, Y) <=> test(plus(X, Z, Y)), q(Z)."}});
}

TEST(Numbers, SomeFunctionsAreSimpleOnIntegers) {
  expectLowerings({{"n(X, Y) <=> X << 3 < Y >> 1 | true.", "n(X, Y) <=> X * 8 < Y div 2 | true."},
                   {"n(X, Y) <=> X ** 2 < round(Y) | true.", "n(X, Y) <=> X * X < Y | true."}});
}

TEST(Numbers, OtherFunctionsAreCalls) {
  const auto Source = load(":- chr_constraint n(+int).\nn(X) <=> Y is gcd(X, 12), n(Y).");
  const Term Call = Source->Rules[0].Body[0].arg(1);
  ASSERT_TRUE(Call.is(Op::Call));
  EXPECT_EQ(Source->FrontEnd.Evaluator->call(Call.withArgs({Term::integer(18), Call.arg(1)})),
            Term::integer(6));
}

} // namespace
} // namespace chrconf::prolog
