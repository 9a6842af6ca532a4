// Each condition of the rule-decreasingness theorem, with a proof that breaks only that one.
#include "Claim.h"
#include "theory/Conditions.h"

namespace chrconf::verify {
namespace {

TEST(Peaks, MayBeDrawnEitherWayRound) {
  // Without variables, a mirror image needs no renumbering.
  Claim Subject = Claim::aboutCase("round_trips");
  ASSERT_FALSE(Subject.argument().Diagrams.empty());
  for (Diagram &D : Subject.argument().Diagrams) {
    std::swap(D.First, D.Second);
    std::swap(D.Left, D.Right);
    for (auto &[Mine, Theirs] : D.Pairing)
      std::swap(Mine, Theirs);
  }
  EXPECT_EQ(Subject.judgement(), "verified");
}

TEST(Peaks, OfThirteenExchangeableHeadsAreFew) {
  std::string Heads = "coin";
  for (int I = 1; I < 13; ++I)
    Heads += ", coin";
  EXPECT_EQ(Claim::about(Heads + " <=> true.\n" + Heads + " <=> true.").judgement(), "verified");
}

TEST(Peaks, OfHeadsThatOnlyLookExchangeableAreAllNeeded) {
  // Swapping the heads changes the body, so the peak that swaps them is a real one.
  expectRejected(Claim::about(":- chr_constraint p/1, q/1.\n"
                              "p(X), p(Y) <=> q(X), q(Y), fail."),
                 "has no diagram",
                 [](Claim &C) { C.Source.Rules[0].Body.erase(C.Source.Rules[0].Body.begin()); });
}

TEST(Peaks, OfAnAddedRuleAreMissed) {
  const auto Add = [](Claim &C) { C.addRule("extra @ below(A, B) <=> below(B, A)."); };
  expectRejected(Claim::aboutCase("partial_order"), "not about all the rules", Add);
  expectRejected(Claim::aboutCase("partial_order"), "'extra' has no diagram", [&](Claim &C) {
    Add(C);
    C.proof().Rules.push_back(4);
    C.argument().Ranks.push_back(9);
  });
}

TEST(Peaks, OfAnotherDisjunctAreMissed) {
  const std::string Start = ":- chr_constraint p/1, q/0.\nkeep @ p(b) <=> q.\n";
  expectRejected(
      Claim::about(Start + "drop @ p(X) <=> X == a | true."), "has no diagram",
      [&](Claim &C) { C.Source = parse(Start + "drop @ p(X) <=> (X == a ; X == b) | true."); });
}

TEST(Steps, MustBeOfTheRuleThatTheyName) {
  expectRejected(Claim::aboutCase("shared_tools"), "is no step of rule", [](Claim &C) {
    for (Diagram &D : C.argument().Diagrams)
      if (D.Left.size() > 1)
        D.Left[1].Rule = 1 - D.Left[1].Rule;
  });
}

TEST(Steps, NeedTheirGuardsEntailed) {
  const std::string Start = ":- chr_constraint p(+int), q(+int).\n"
                            "p(N) <=> N > 0 | q(N).\np(N) <=> N > 0 | true.\n";
  expectRejected(Claim::about(Start + "q(N) <=> N >= 1 | true."), "is no step of rule",
                 [&](Claim &C) { C.Source = parse(Start + "q(N) <=> N >= 2 | true."); });
}

TEST(Steps, BindNoVariableOfTheState) {
  const std::string Start = "p(X) <=> q(X).\np(_) <=> true.\n";
  expectRejected(Claim::about(Start + "q(_) <=> true."), "is no step of rule",
                 [&](Claim &C) { C.Source = parse(Start + "q(a) <=> true."); });
}

TEST(Joins, TellAGlobalVariableFromALocalOne) {
  const std::string Start = ":- chr_constraint p/1, q/1.\np(X) <=> q(X).\n";
  expectRejected(Claim::about(Start + "p(X) <=> q(X)."), "end in different states", [&](Claim &C) {
    C.Source = parse(Start + "p(X) <=> q(_).");
    C.argument().Diagrams.at(0).Right[0].After.Atoms = {
        Term::compound("q", {Term::variable(9, "L")})};
  });
}

TEST(Joins, MayNotBeLeftOpen) {
  expectRejected(Claim::aboutCase("best_bid"), "left open",
                 [](Claim &C) { C.argument().Diagrams[0].How = Diagram::Closure::Open; });
}

TEST(Ranks, MayNotBeSwappedOrLevelled) {
  const Claim Valid = Claim::aboutCase("shared_tools", Criterion::StronglyDecreasing);
  expectRejected(Valid, "has not the shape",
                 [](Claim &C) { std::swap(C.argument().Ranks[0], C.argument().Ranks[1]); });
  expectRejected(Valid, "has not the shape", [](Claim &C) { C.argument().Ranks = {1, 1}; });
}

TEST(Ranks, AllowOneStepOfTheSameRank) {
  const std::string Start = ":- chr_constraint a/0, b/0, c/0, d/0.\na <=> b.\na <=> d.\n";
  EXPECT_EQ(Claim::about(Start + "b <=> d.", Criterion::Strong).judgement(), "verified");
  expectRejected(Claim::about(Start + "b <=> c.\nc <=> d."), "has not the shape", [](Claim &C) {
    C.proof() = {Criterion::Strong,
                 {0, 1, 2, 3},
                 Proof::ByDiagrams{{1, 1, 1, 1}, {}, false, C.argument().Diagrams}};
  });
}

TEST(Ranks, MustSuitTheCriterion) {
  for (const Criterion Named : {Criterion::Local, Criterion::Strong, Criterion::StronglyDecreasing})
    expectRejected(Claim::aboutCase("partial_order"), "do not suit the criterion",
                   [Named](Claim &C) { C.proof().By = Named; });
}

TEST(Labels, ByValueMustFallInEachJoin) {
  Claim Valid = Claim::aboutCase("cheapest_fares");
  ASSERT_TRUE(Valid.Shown.Proved && Valid.argument().ValueLabelling);
  expectRejected(Valid, "has not the shape", [](Claim &C) { C.argument().ValueLabelling.reset(); });
  expectRejected(Valid, "has not the shape",
                 [](Claim &C) { C.argument().ValueLabelling->Symbol = "leg"; });
  expectRejected(Valid, "one factor",
                 [](Claim &C) { C.argument().ValueLabelling->Arguments[0] = 1; });
}

TEST(Labels, ByValueMustBeWellFounded) {
  const Claim Valid = Claim::aboutCase("cheapest_fares");
  expectRejected(Valid, "may fall for ever",
                 [](Claim &C) { C.argument().ValueLabelling->Arguments[2] *= -1; });
  expectRejected(Valid, "may fall for ever",
                 [](Claim &C) { C.Source.Rules[2].Guard = Term::boolean(true); });
  expectRejected(Valid, "binds or constrains", [](Claim &C) {
    Rule &Nonstop = C.Source.Rules[1];
    Nonstop.Body.push_back(same(Nonstop.Kept[0].arg(0), Nonstop.Kept[0].arg(1)));
  });
}

TEST(Splits, MustCoverThePeak) {
  expectRejected(Claim::aboutCase("cases_cover"), "one of its cases has no diagram",
                 [](Claim &C) { C.argument().Diagrams.pop_back(); });
  expectRejected(Claim::aboutCase("cases_cover"), "not split on one condition", [](Claim &C) {
    Term &Condition = C.argument().Diagrams.back().Case.at(0);
    Condition =
        Term::operation(Op::Gt, Type::integer(), {variablesOf({Condition})[0], Term::integer(11)});
  });
}

/// Splits the first peak on a condition on its first variable.
void split(Claim &C, const std::function<Term(const Term &)> &Condition) {
  std::vector<Diagram> &All = C.argument().Diagrams;
  All.push_back(All.at(0));
  All.front().Case = {Condition(variablesOf(All[0].Ancestor.Atoms).at(0))};
  All.back().Case = {Term::operation(Op::Not, All.front().Case)};
}

TEST(Splits, NeedAConditionThatIsTrueOrFalse) {
  const std::string Rules = "p(X) <=> true.\np(X) <=> true.";
  expectRejected(Claim::about(Rules), "may be unbound", [](Claim &C) {
    split(C, [](const Term &X) { return same(X, Term::compound("a")); });
  });
  expectRejected(Claim::about(":- chr_constraint p(+any).\n" + Rules), "may have no truth value",
                 [](Claim &C) {
                   split(C, [](const Term &X) {
                     return Term::operation(Op::Lt, Type::integer(), {X, Term::integer(0)});
                   });
                 });
}

TEST(Splits, NeedVariablesThatAreDeclaredGround) {
  expectRejected(Claim::aboutCase("cases_cover"), "in no value parameter",
                 [](Claim &C) { C.Source.Constraints[0].Parameters[0].Ground = false; });
}

TEST(Goals, ThatAreNotMonotonicVoidAProof) {
  expectRejected(Claim::about("p(X) <=> true."), "no proof may pass over",
                 [](Claim &C) { C.Source = parse("p(X) <=> var(X) | true."); });
}

TEST(Programs, ThatWereNotReadWholeGetNoVerdict) {
  expectRejected(Claim::aboutCase("best_bid"), "not read whole", [](Claim &C) {
    C.Source.Gaps.push_back({{}, "syntax error"});
  });
}

TEST(Assumptions, MustAllBeListed) {
  const Claim Valid = Claim::about(":- chr_constraint p/1.\n"
                                   "p(N) <=> N mod 2 =:= 0 | writeln(N).");
  ASSERT_EQ(Valid.Shown.Assumptions.size(), 3U); // Bound operands, integers, and the output.
  for (ptrdiff_t I = 0; I < 3; ++I)
    expectRejected(Valid, "which is not listed",
                   [I](Claim &C) { C.Shown.Assumptions.erase(C.Shown.Assumptions.begin() + I); });
}

TEST(Assumptions, IncludeThoseOfCxxTypesAndFunctions) {
  const Type Int32 = Type::integer(32);
  const Terms Args = {Term::variable(0, "N", Int32, true),
                      Term::variable(1, "F", Type::floating(), true),
                      Term::variable(2, "U", Type::opaque("Item"), true)};
  Program Source{.Label = "typed", .Constraints = {{"p"}}};
  for (const Term &Arg : Args)
    Source.Constraints[0].Parameters.push_back({Arg.type(), true});
  Source.Functions = {{"twice", Term::operation(Op::Add, Int32, {Args[0], Args[0]})}, {"odd"}};
  const Term Guard = Term::call("odd", Type::boolean(), {Term::call("twice", Int32, {Args[0]})});
  Source.Rules = {{.Label = "r", .Removed = {Term::compound("p", Args)}, .Guard = Guard}};
  const Claim Valid = Claim::about(Source);
  ASSERT_EQ(Valid.Shown.Assumptions.size(), 4U);
  for (ptrdiff_t I = 0; I < 4; ++I)
    expectRejected(Valid, "which is not listed",
                   [I](Claim &C) { C.Shown.Assumptions.erase(C.Shown.Assumptions.begin() + I); });
}

} // namespace
} // namespace chrconf::verify
