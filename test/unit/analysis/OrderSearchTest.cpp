#include "Checked.h"
#include "analysis/order/Outcome.h"
#include "analysis/order/Query.h"
#include "ir/InOrder.h"
#include "ir/Print.h"

namespace chrconf::test {
namespace {

struct Searched : InOrderResult {
  Searched(const std::string &Declarations, const std::string &Rules)
      : InOrderResult(
            *runFindingsOf(Analyzer({.InOrder = true}).analyze(parse(Declarations, Rules)))
                 .InOrder) {}

  static Strings namesOf(const Symbols &All) {
    Strings Names;
    for (const Symbol &S : All)
      Names.push_back(S.Functor.str());
    return Names;
  }
  Strings facts() const { return namesOf(Inputs.Facts); }
  Strings commands() const { return namesOf(Inputs.Commands); }
  /// The first query of each witness.
  Strings queries() const {
    Strings All;
    for (const OrderWitness &Found : Witnesses)
      All.push_back(Printer{Syntax::Prolog}.goals(Found.First.Query));
    return All;
  }
};

TEST(InferredInputs, AreWhatNoRuleAddsAndWhatTheFirstUnreachedRuleLacks) {
  const Searched Found("go/0, state/1, done/0",
                       "go, state(N) <=> M is N + 1, state(M), done. done, done <=> done.");
  EXPECT_THAT(Found.facts(), ElementsAre("go", "state"));
  EXPECT_THAT(Found.commands(), IsEmpty());
}

TEST(InferredInputs, IncludeWhatTheFileCalls) {
  const Searched Found("a/1, b/1", "a(X) ==> b(X). b(X) \\ b(X) <=> true. main :- b(1).");
  EXPECT_THAT(Found.facts(), ElementsAre("a", "b"));
}

TEST(InferredInputs, AreCommandsOnlyIfTheyNeverStay) {
  const Searched Found("covered(+int), gap(+int), wrapped/1, waits/1",
                       "covered(N) <=> N > 0 | true. covered(N) <=> N =< 0 | true. "
                       "gap(N) <=> N > 0 | true. gap(N) <=> N < 0 | true. "
                       "wrapped(row(_)) <=> true. waits(X) <=> nonvar(X) | true.");
  EXPECT_THAT(Found.commands(), ElementsAre("covered", "wrapped"));
  EXPECT_THAT(Found.facts(), ElementsAre("gap", "waits"));
}

TEST(OrderSearch, ShrinksAWitnessToPlainValues) {
  const Searched Found("bid(+int), close(?)", "bid(B) \\ close(R) <=> R = B. close(R) <=> R = 0.");
  EXPECT_EQ(Found.Outcome, OrderVerdict::OrderDependent);
  EXPECT_THAT(Found.queries(), ElementsAre("bid(1), bid(2), close(R)"));
}

TEST(OrderSearch, ReachesABoundThatOnlyASumPasses) {
  const Searched Found("sale/1, sum/1, rebate/0",
                       "sale(P) <=> Q is P * 2, sum(Q). sum(A), sum(B) <=> C is A + B, sum(C). "
                       "rebate, sum(S) <=> S >= 9000 | T is S // 2, sum(T). "
                       "\n% chrconf: facts(sale/1, rebate/0)\n");
  EXPECT_EQ(Found.Outcome, OrderVerdict::OrderDependent);
}

TEST(OrderSearch, LooksPastAKeyThatItOffers) {
  const Searched Found("rate(+int, +int), hire(+int, +int), paid(+int, +int), bonus(+int)",
                       "rate(W, R) \\ hire(W, H), bonus(W) <=> P is R * H + 1, paid(W, P). "
                       "rate(W, R) \\ hire(W, H) <=> P is R * H, paid(W, P).");
  const auto HasKey = [](const OrderWitness &Some) {
    return !Some.Remedies.empty() &&
           std::holds_alternative<Remedy::AddInvariants>(Some.Remedies[0].Change);
  };
  EXPECT_TRUE(std::any_of(Found.Witnesses.begin(), Found.Witnesses.end(), HasKey));
  EXPECT_FALSE(std::all_of(Found.Witnesses.begin(), Found.Witnesses.end(), HasKey));
}

TEST(OrderSearch, TakesSymmetricArgumentsForOneCause) {
  const Searched Found("apart/2, near/2", "apart(X, Y) \\ apart(Y, X) <=> true. "
                                          "near(X, Y) \\ near(Y, X) <=> true.");
  ASSERT_EQ(Found.Witnesses.size(), 1U);
  EXPECT_EQ(Found.Witnesses[0].AlsoAffected.size(), 1U);
}

TEST(OrderSearch, CountsDownOnlyFromAboveTheBaseCase) {
  const Searched Found("from/1", "from(2) <=> true. from(N) <=> M is N - 1, from(M).");
  EXPECT_THAT(Found.Loops, IsEmpty());
  EXPECT_THAT(Found.Fired, ElementsAre(0, 1));
}

Term atomOf(const char *Functor, Terms Args = {}) {
  return Term::compound(Functor, std::move(Args));
}

TEST(AlikeOrders, MoveOnlyTheFactsBetweenTwoCommands) {
  const InputSet Inputs{{{"f", 1}}, {{"c", 0}}};
  const auto Fact = [](int N) { return atomOf("f", {Term::integer(N)}); };
  const Terms Query = {Fact(1), Fact(2), atomOf("c"), Fact(3), Fact(4), Fact(5)};
  Random Rng(0);
  const std::vector<Terms> Orders = alikeOrders(Query, Inputs, 100, Rng);
  EXPECT_EQ(Orders.size(), 2U * 6 - 1);
  for (const Terms &Order : Orders) {
    EXPECT_EQ(Order[2], atomOf("c"));
    EXPECT_TRUE(std::is_permutation(Order.begin(), Order.begin() + 2, Query.begin()));
  }
}

Outcome::Difference differenceOf(Terms A, Terms B) {
  const auto Of = [](Terms Store) {
    return Outcome({.How = Run::Ending::Finished, .Answers = {{std::move(Store)}}}, PrologDialect);
  };
  return Of(std::move(A)).from(Of(std::move(B)));
}

TEST(Outcomes, IgnoreNamesAndOrderButNotSharing) {
  const auto Edge = [](VarId A, VarId B) {
    return atomOf("e", {Term::variable(A, {}), Term::variable(B, {})});
  };
  EXPECT_EQ(differenceOf({Edge(0, 1), Edge(1, 2)}, {Edge(5, 3), Edge(4, 5)}),
            Outcome::Difference::None);
  EXPECT_EQ(differenceOf({Edge(0, 1), Edge(1, 2)}, {Edge(0, 1), Edge(2, 1)}),
            Outcome::Difference::Real);
  EXPECT_EQ(differenceOf({Edge(0, 0)}, {Edge(0, 0), Edge(0, 0)}), Outcome::Difference::Real);
}

TEST(Outcomes, TellAListsOrderFromItsItems) {
  const auto List = [](int A, int B) {
    return atomOf(
        "p", {atomOf("[|]", {Term::integer(A), atomOf("[|]", {Term::integer(B), atomOf("[]")})})});
  };
  EXPECT_EQ(differenceOf({List(1, 2)}, {List(2, 1)}), Outcome::Difference::ListOrder);
  EXPECT_EQ(differenceOf({List(1, 2)}, {List(1, 3)}), Outcome::Difference::Real);
}

TEST(Outcomes, IgnoreRounding) {
  const auto Sum = [](double Value) { return atomOf("s", {Term::floating(Value)}); };
  EXPECT_EQ(differenceOf({Sum(0.1 + 0.2 + 0.3)}, {Sum(0.3 + 0.2 + 0.1)}),
            Outcome::Difference::None);
  EXPECT_EQ(differenceOf({Sum(0.6)}, {Sum(0.61)}), Outcome::Difference::Real);
}

} // namespace
} // namespace chrconf::test
