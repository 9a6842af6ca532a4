// Each way to prove determinism, with its near misses. No search of runs comes first.
#include "analysis/determinism/Determinism.h"
#include "Checked.h"
#include "analysis/order/Inputs.h"
#include "ir/Print.h"

namespace chrconf::test {
namespace {

struct Attempted : Determinism {
  explicit Attempted(const Program &Text) {
    const Settings Config;
    Solver Arithmetic(Config.SolverBudget);
    Budget Work(Shares::allowance(Config, Text.Rules.size()) / 2);
    WorkTrace Trace;
    Context Ctx(Text, Config, Arithmetic, Work, Trace);
    static_cast<Determinism &>(*this) = proveDeterminism(Ctx, inputsOf(Ctx).Set);
  }
  Attempted(const std::string &Declarations, const std::string &Inputs, const std::string &Rules)
      : Attempted(*parse(Declarations, members(Inputs) + Rules)) {}

  /// The kinds of the lemmas, or "no proof: " and the kind of the obstacle.
  std::string outcome() const {
    constexpr std::array Lemma{"confluent", "inert",        "single",    "independent", "commute",
                               "one match", "same outcome", "any order", "fold"};
    constexpr std::array Stop{"not tried",       "unread",  "limit",      "unknown goal",
                              "acting guard",    "choice",  "waking",     "overlap",
                              "not terminating", "history", "timed goal", "passive",
                              "backtracking"};
    if (!Proved)
      return std::string("no proof: ") + Stop.at(static_cast<size_t>(StoppedBy.value().Form));
    std::string Text;
    for (const DeterminismLemma &Next : Lemmas)
      Text += std::string(Text.empty() ? "" : ", ") + Lemma.at(static_cast<size_t>(Next.Form));
    return Text;
  }

  Strings inferred() const {
    Strings All;
    for (const Invariant &Never : Inferred)
      All.push_back(Printer{Syntax::Prolog}.invariant(Never));
    return All;
  }

  Strings arguments() const {
    Strings All;
    for (const auto &[Form, Input, Index] : OfArguments)
      All.push_back(Input.Functor.str() + ":" + std::to_string(Index + 1) +
                    std::array{" ground", " integer", " fresh"}[static_cast<size_t>(Form)]);
    return All;
  }

  /// A comment for each of the members in \p List, which are separated by spaces.
  static std::string members(const std::string &List) {
    std::string Text = "% chrconf: ";
    for (const char C : List)
      Text += C == ' ' ? "\n% chrconf: " : std::string(1, C);
    return Text + "\n";
  }
};

std::string outcomeOf(const std::string &Declarations, const std::string &Inputs,
                      const std::string &Rules) {
  return Attempted(Declarations, Inputs, Rules).outcome();
}

TEST(Determinism, ALaterRuleMayAssumeThatEarlierGuardsFailed) {
  const std::string Declared = "stock(+int,+int), order(+int,+int), ok(+int), late(+int)";
  const std::string Inputs = "facts(stock/2,order/2) never(stock(K,_),stock(K,_))";
  const std::string Default = "stock(K,_) \\ order(K,_) <=> late(K).";
  EXPECT_EQ(outcomeOf(Declared, Inputs, "stock(K,N) \\ order(K,M) <=> M =< N | ok(K).\n" + Default),
            "confluent");
  // The first order to arrive takes the stock.
  EXPECT_EQ(outcomeOf(Declared, Inputs, "stock(K,N), order(K,M) <=> M =< N | ok(M).\n" + Default),
            "no proof: overlap");
}

TEST(Determinism, AGuardThatWaitsExcludesNothing) {
  const std::string Rules = "p(X) <=> X == a | q.\np(_) <=> r.\nbind(X) <=> X = a.";
  EXPECT_EQ(outcomeOf("p(+), bind(?), q/0, r/0", "facts(p/1,bind/1)", Rules), "confluent");
  const Attempted Open("p(?), bind(?), q/0, r/0", "facts(p/1,bind/1)",
                       "p(X) <=> nonvar(X) | q.\np(_) <=> r.\nbind(X) <=> X = a.");
  EXPECT_EQ(Open.outcome(), "no proof: overlap");
}

TEST(Determinism, FactsWithoutPartnersAreIndependent) {
  const std::string Rules =
      "area(square(S),A) <=> A = S, (note(S) ; true).\narea(_,A) <=> A = unknown.";
  const Attempted Found("area(+,?), note(+)", "facts(area/2)", Rules);
  EXPECT_EQ(Found.outcome(), "independent");
  EXPECT_THAT(Found.arguments(), ElementsAre("area:2 fresh"));
  EXPECT_EQ(outcomeOf("area(+,?), note(+), unit/0", "facts(area/2,unit/0)",
                      "unit \\ area(_,A) <=> A = 1.\n" + Rules),
            "no proof: timed goal");
}

TEST(Determinism, ADefaultMayDenyAPatternButNotAFact) {
  const std::string Default = "area(_,A) <=> A = unknown.";
  EXPECT_EQ(outcomeOf("area(+,?)", "facts(area/2)", "area(square(S),A) <=> A = S.\n" + Default),
            "confluent");
  EXPECT_EQ(outcomeOf("area(+,?), unit/0", "facts(area/2,unit/0)",
                      "unit \\ area(_,A) <=> A = 1.\n" + Default),
            "no proof: overlap");
}

TEST(Determinism, ALookupNeedsAKeyOrOneOutcome) {
  const std::string Declared = "price(+int,+int), cost(+int,?)";
  const std::string Inputs = "facts(price/2) commands(cost/2)";
  const std::string Default = "cost(_,R) <=> R = 0.";
  const std::string Lookup = "price(K,P) \\ cost(K,R) <=> R = P.\n" + Default;
  const Attempted Keyed(Declared, Inputs + " never(price(K,_),price(K,_))", Lookup);
  EXPECT_EQ(Keyed.outcome(), "inert, one match");
  EXPECT_THAT(Keyed.Assumptions, ElementsAre(Assumption{Assumption::Kind::Invariant}));
  EXPECT_EQ(outcomeOf(Declared, Inputs, Lookup), "no proof: choice");
  EXPECT_EQ(outcomeOf(Declared, Inputs, "price(K,_) \\ cost(K,R) <=> R = 1.\n" + Default),
            "inert, same outcome");
  EXPECT_EQ(outcomeOf(Declared, Inputs, "price(K,_), cost(K,R) <=> R = 1.\n" + Default),
            "no proof: choice");
  EXPECT_EQ(outcomeOf(Declared, Inputs, "price(K,P) \\ price(K,Q) <=> P =< Q | true.\n" + Lookup),
            "commute, one match");
}

TEST(Determinism, OnlyTheArgumentsThatMatterAreAssumedGround) {
  const Attempted Found("set/2, get/2, entry/2", "commands(set/2,get/2)",
                        "set(K,V), entry(K,_) <=> entry(K,V).\nset(K,V) <=> entry(K,V).\n"
                        "entry(K,V) \\ get(K,R) <=> R = V.\nget(_,R) <=> R = none.");
  EXPECT_EQ(Found.outcome(), "one match, one match");
  EXPECT_THAT(Found.arguments(), ElementsAre("set:1 ground"));
  EXPECT_THAT(Found.inferred(), ElementsAre("entry(A1, _), entry(A1, _)"));
}

TEST(Determinism, AListOfUnknownsIsNotAssumedGround) {
  const Attempted Found("all/1, pick/1, p/1, q/1", "facts(p/1) commands(all/1)",
                        "all([]) <=> true.\nall([X|L]) <=> pick(X), all(L).\npick(X) <=> X = 1.\n"
                        "p(1), q(_) <=> true.\np(X) <=> nonvar(X) | q(X).");
  EXPECT_FALSE(Found.Proved);
}

TEST(Determinism, AKeyIsNotInferredPastAQueuedAtom) {
  const std::string Read = "entry(K,V) \\ get(K,R) <=> R = V.\nget(_,R) <=> R = none.";
  const std::string Declared = "set(+int,+int), get(+int,?), entry(+int,+int)";
  const std::string Update = "set(K,V), entry(K,_) <=> entry(K,V).\n";
  EXPECT_EQ(outcomeOf(Declared, "commands(set/2,get/2)",
                      Update + "set(K,V) <=> (V > 0 -> set(K,0) ; true), entry(K,V).\n" + Read),
            "no proof: choice");
  EXPECT_EQ(outcomeOf(Declared, "commands(set/2,get/2)",
                      Update + "set(K,V) <=> entry(K,V), (V > 0 -> set(K,0) ; true).\n" + Read),
            "one match, one match");
}

TEST(Determinism, FactsMayUpdateOrInsert) {
  const std::string Declared = "sale(+int,+int), sum(+int,+int)";
  const std::string Insert = "sale(K,X) <=> sum(K,X).";
  EXPECT_EQ(outcomeOf(Declared, "facts(sale/2)",
                      "sale(K,X), sum(K,S) <=> T is S + X, sum(K,T).\n" + Insert),
            "confluent");
  EXPECT_EQ(
      outcomeOf(Declared, "facts(sale/2)",
                "sale(K,X), sum(K,S) <=> X > S | sum(K,X).\nsum(K,_) \\ sale(K,_) <=> true.\n" +
                    Insert),
      "confluent");
  EXPECT_EQ(outcomeOf(Declared, "facts(sale/2)",
                      "sale(K,X), sum(K,S) <=> T is S - X, sum(K,T).\n" + Insert),
            "no proof: overlap");
}

TEST(Determinism, ASumMustWaitForAllItsParts) {
  const std::string Declared = "item(+int), total(?), part(+int), finish(?)";
  const std::string Inputs = "facts(item/1) commands(total/1)";
  const std::string Parts =
      "total(_), item(X) ==> part(X).\npart(A), part(B) <=> C is A + B, part(C).\n";
  EXPECT_EQ(
      outcomeOf(Declared, Inputs,
                Parts +
                    "total(R) <=> finish(R).\nfinish(R), part(S) <=> R = S.\nfinish(R) <=> R = 0."),
      "inert, any order, one match");
  EXPECT_EQ(
      outcomeOf(Declared, Inputs, Parts + "total(R), part(S) <=> R = S.\ntotal(R) <=> R = 0."),
      "no proof: choice");
}

TEST(Determinism, AnAccumulatorLastsForOneRequest) {
  const std::string Declared = "item(+int), total(?), go/0, add(+int), acc(+int), finish(?)";
  const std::string Inputs = "facts(item/1) commands(total/1)";
  const std::string Rules =
      "total(R) <=> acc(0), go, finish(R).\ngo, item(X) ==> add(X).\ngo <=> true.\n"
      "add(X), acc(A) <=> B is A + X, acc(B).\n";
  EXPECT_EQ(outcomeOf(Declared, Inputs, Rules + "finish(R), acc(A) <=> R = A."),
            "inert, any order, one match");
  EXPECT_EQ(outcomeOf(Declared, Inputs, Rules + "acc(A) \\ finish(R) <=> R = A."),
            "no proof: choice");
}

TEST(Determinism, AFoldPassesItsAtomOnInItsLastCall) {
  const std::string Declared = "item(+int), fold(+int,?), seen(+int)";
  const std::string Inputs = "facts(item/1) commands(fold/2)";
  const auto With = [&](const std::string &Step) {
    return outcomeOf(Declared, Inputs, Step + "\nfold(A,R) <=> R = A.");
  };
  EXPECT_EQ(With("fold(A,R), item(X) <=> B is A + X, fold(B,R)."), "inert, fold");
  EXPECT_EQ(With("fold(A,R), item(X) <=> X > A | fold(X,R).\nfold(_,_) \\ item(_) <=> true."),
            "inert, fold");
  EXPECT_EQ(With("fold(A,R), item(X) <=> fold(A,S), R is S + X."), "inert, fold");
  EXPECT_EQ(With("fold(A,R), item(X) <=> B is 2 * A + X, fold(B,R)."), "no proof: choice");
  EXPECT_EQ(With("fold(A,R), item(X) <=> fold(A,S), R is 2 * S + X."), "no proof: choice");
  EXPECT_EQ(With("fold(A,R), item(X) <=> fold(A,S), (S > 0 -> R = X ; R = S)."),
            "no proof: timed goal");
}

TEST(Determinism, AFoldMayCarryAPartner) {
  const std::string Declared = "item(+int), total(?), acc(+int)";
  const std::string Inputs = "facts(item/1) commands(total/1)";
  const std::string Step = "total(_) \\ item(X), acc(A) <=> B is A + X, acc(B).\n";
  const std::string Answer = "total(R), acc(A) <=> R = A.\n";
  const std::string Start = "total(_) ==> acc(0).";
  EXPECT_EQ(outcomeOf(Declared, Inputs, Step + Answer + Start), "inert, fold, one match");
  EXPECT_EQ(outcomeOf(Declared, "facts(item/1,acc/1) commands(total/1) never(acc(_),acc(_))",
                      Step + Answer + "total(_) <=> true."),
            "inert, fold, fold, one match, one match");
  EXPECT_FALSE(
      Attempted(Declared, Inputs, "total(R), acc(A) <=> A > 0 | R = A.\n" + Step + Start).Proved);
}

TEST(Determinism, ALoopMayLookUpATableThatItLeavesAlone) {
  const std::string Declared = "line(+int), price(+int,+int), bill/0, cost(+int), part(+int)";
  const std::string Inputs = "facts(line/1,price/2) commands(bill/0) never(price(K,_),price(K,_))";
  const auto With = [&](const std::string &Lookup) {
    return outcomeOf(Declared, Inputs,
                     "bill, line(K) ==> cost(K).\nbill <=> true.\n" + Lookup +
                         "\ncost(_) <=> part(1).\npart(A), part(B) <=> C is A + B, part(C).");
  };
  EXPECT_EQ(With("price(K,P) \\ cost(K) <=> part(P)."), "inert, any order");
  EXPECT_EQ(With("price(_,P), cost(K) <=> K > P | part(P)."), "no proof: choice");
}

TEST(Determinism, EffectsCountAsAtoms) {
  const std::string Declared = "guard(+,+), alarm(+)";
  const std::string Inputs = "facts(guard/2) commands(alarm/1)";
  const std::string Clear = "\nalarm(_) <=> true.";
  EXPECT_EQ(outcomeOf(Declared, Inputs, "alarm(D) \\ guard(D,W) <=> writeln(W)." + Clear),
            "inert, any order");
  EXPECT_EQ(outcomeOf(Declared, Inputs, "guard(D,W) \\ alarm(D) <=> writeln(W)." + Clear),
            "no proof: choice");
  EXPECT_EQ(outcomeOf(Declared, Inputs,
                      "alarm(D) \\ guard(D,W) <=> writeln(W), W \\== al | true." + Clear),
            "no proof: acting guard");
  EXPECT_EQ(outcomeOf(Declared, Inputs,
                      "alarm(D) \\ guard(D,W) <=> (W == al ; D == al), writeln(W)." + Clear),
            "no proof: backtracking");
  EXPECT_EQ(outcomeOf("show(?), bind(?)", "facts(show/1,bind/1)",
                      "show(X) <=> nonvar(X) | true.\nshow(X) <=> writeln(X).\nbind(X) <=> X = a."),
            "no proof: timed goal");
}

TEST(Determinism, AClosureMustRemoveDuplicatesFirst) {
  const std::string Once = "wet(A) \\ wet(A) <=> true.\n";
  const std::string Rest = "wet(A) ==> writeln(A).\ncanal(A,B), wet(A) ==> wet(B).\n";
  EXPECT_EQ(outcomeOf("canal(+,+), wet(+)", "facts(canal/2,wet/1)", Once + Rest), "confluent");
  EXPECT_EQ(outcomeOf("canal(+,+), wet(+)", "facts(canal/2,wet/1)", Rest + Once),
            "no proof: history");
}

TEST(Determinism, PropagationsMustBeAbsorbed) {
  const std::string Declared = "edge(+,+), dist(+,+int), reset/0";
  const std::string Least = "dist(X,A) \\ dist(X,B) <=> A =< B | true.\n";
  const std::string Inputs = "facts(edge/2,dist/2)";
  EXPECT_EQ(outcomeOf(Declared, Inputs, Least + "dist(X,A), edge(X,Y) ==> B is A + 1, dist(Y,B)."),
            "confluent");
  EXPECT_EQ(outcomeOf(Declared, Inputs, Least + "dist(X,A), edge(X,Y) ==> B is 9 - A, dist(Y,B)."),
            "no proof: history");
  // After a reset, the history says that an edge has done what is no longer in the store.
  EXPECT_FALSE(Attempted(Declared, Inputs + " commands(reset/0)",
                         "dist(X,A), dist(X,B) <=> C is min(A,B), dist(X,C).\ndist(X,A), edge(X,Y) "
                         "==> B is A + 1, dist(Y,B).\n"
                         "reset \\ dist(b,_) <=> true.\nreset <=> true.")
                   .Proved);
  EXPECT_EQ(outcomeOf("leq/2", "facts(leq/2)",
                      "leq(X,X) <=> true.\nleq(X,Y), leq(Y,X) <=> X = Y.\nleq(X,Y) \\ leq(X,Y) <=> "
                      "true.\nleq(X,Y), leq(Y,Z) ==> leq(X,Z)."),
            "confluent");
  EXPECT_EQ(outcomeOf("order(+), mail(+)", "facts(order/1)",
                      "order(X) ==> mail(X).\norder(X) \\ order(X) <=> true."),
            "no proof: history");
}

TEST(Determinism, ATableOfResultsHasAKeyIfCallsDescend) {
  const auto With = [](const std::string &Call) {
    return Attempted("f(+int,?), memo(+int,?)", "commands(f/2)",
                     "memo(N,V) \\ f(N,R) <=> R = V.\nf(N,R) <=> N =< 0 | R = 1.\n"
                     "f(N,R) <=> M is " +
                         Call + ", f(M,A), R is A + N, memo(N,R).");
  };
  EXPECT_THAT(With("N - 1").inferred(), ElementsAre("memo(A1, _), memo(A1, _)"));
  EXPECT_FALSE(With("N mod 7").Proved);
}

TEST(Determinism, BoundsOfInternalConstraintsAreInferred) {
  const std::string Sift = "upto(_) <=> true.\np(I) \\ p(J) <=> J mod I =:= 0 | true.";
  EXPECT_TRUE(Attempted("upto(+int), p(+int)", "commands(upto/1)",
                        "upto(N) <=> N > 1 | M is N - 1, p(N), upto(M).\n" + Sift)
                  .Proved);
  EXPECT_FALSE(
      Attempted("upto(+int), p(+int)", "facts(upto/1)", "upto(N) <=> N =\\= 0 | p(N).\n" + Sift)
          .Proved);
}

TEST(Determinism, WakingMattersOnlyIfARuleCanFire) {
  const std::string Inputs = "facts(wait/1) commands(bind/1)";
  const std::string Declared = "wait(?), bind(?), first(+), token/0";
  EXPECT_EQ(outcomeOf(Declared, Inputs, "wait(_), token ==> true.\nbind(X) <=> X = a."), "inert");
  EXPECT_FALSE(Attempted("wait(?,+), bind(?), first(+), token/0", "facts(wait/2) commands(bind/1)",
                         "wait(X,N), token <=> nonvar(X) | first(N).\nbind(X) <=> token, X = a.")
                   .Proved);
}

TEST(Determinism, APassiveHeadMattersOnlyIfItCouldMatch) {
  const std::string Rule = "a(X) # passive \\ b(X) <=> c.\n";
  EXPECT_EQ(outcomeOf("a(+), b(+), c/0", "facts(a/1,b/1)", Rule), "no proof: passive");
  EXPECT_EQ(outcomeOf("a(+), b(+), c/0", "facts(a/1) commands(b/1)", Rule + "b(_) <=> true."),
            "inert, same outcome");
}

TEST(Determinism, PrologGoalsMustDependOnTheirArgumentsAlone) {
  const auto With = [](const std::string &Kind, const std::string &Goal) {
    return outcomeOf("run(?), note(?)", Kind + "(run/1)",
                     "step([], _) :- !.\nstep([H|T], X) :- note(H), step(T, X).\nrun(X) <=> " +
                         Goal + ".");
  };
  EXPECT_EQ(With("commands", "(var(X) -> step([1,2], X) ; note(X))"), "");
  EXPECT_EQ(With("commands", "(\\+ find_chr_constraint(note(_)) -> note(X) ; true)"), "");
  EXPECT_EQ(With("facts", "(\\+ find_chr_constraint(note(_)) -> note(X) ; true)"),
            "no proof: timed goal");
  EXPECT_EQ(With("commands", "find_chr_constraint(note(X))"), "no proof: unknown goal");
  EXPECT_EQ(With("commands", "X is random(6)"), "no proof: unknown goal");
  EXPECT_EQ(With("commands", "nb_getval(count, X)"), "no proof: unknown goal");
  EXPECT_EQ(
      outcomeOf("run(?), dead(?)", "commands(run/1)", "run(X) <=> X = 1.\ndead(X) <=> call(X)."),
      "");
}

TEST(Determinism, DeclarationsDoNotHideAConflict) {
  const std::string Rules = "a @ p(X), q(_) <=> r(X).\n";
  const std::string Declared = "p(+), q(+), r(+)";
  EXPECT_EQ(outcomeOf(Declared, "facts(p/1,q/1) allow_conflict(a,a)", Rules), "no proof: overlap");
  const std::string Gcd = "g(0) <=> true.\ng(N) \\ g(M) <=> 0 < N, N =< M | K is M mod N, g(K).";
  EXPECT_FALSE(Attempted("g(+int)", "facts(g/1)", Gcd).Proved);
  const Attempted Trusted("g(+int)", "facts(g/1) assume_confluent", Gcd);
  EXPECT_THAT(Trusted.Assumptions,
              Contains(testing::Field(&Assumption::Form, Assumption::Kind::Confluent)));
  EXPECT_FALSE(Attempted(Declared, "facts(p/1,q/1) assume_confluent", Rules).Proved);
}

TEST(Determinism, AProgramThatWasNotReadWholeHasNoProof) {
  Program Partial = *parse("p/0", "p <=> true.");
  EXPECT_TRUE(Attempted(Partial).Proved);
  Partial.Gaps.push_back({{}, "a missing file"});
  EXPECT_EQ(Attempted(Partial).outcome(), "no proof: unread");
}

} // namespace
} // namespace chrconf::test
