// Each condition of bounded ascent, with a proof that breaks only that one.
#include "Claim.h"
#include "analysis/Analyzer.h"

#include <utility>

namespace chrconf::verify {
namespace {

using testing::HasSubstr;

Levelling &levelsOf(Claim &C) { return C.argument().Ascent.value(); }

Measure &distanceOf(Claim &C) {
  for (Measure &Level : C.argument().Termination)
    if (Level.Form == Measure::Kind::Ascent)
      return Level;
  throw std::invalid_argument("no measure is a distance");
}

const std::string Growing = "once @ p(X) \\ p(X) <=> true.\nup @ p(X) <=> p(s(X)).\n";

TEST(Levels, AreNeededForADistance) {
  expectRejected(Claim::aboutCase("wrap"), "no step has a level",
                 [](Claim &C) { C.argument().Ascent.reset(); });
  expectRejected(Claim::aboutCase("wrap"), "need not lower it",
                 [](Claim &C) { levelsOf(C).Rules.clear(); });
  expectRejected(Claim::aboutCase("wrap"), "no measure shows",
                 [](Claim &C) { C.argument().Termination.pop_back(); });
}

TEST(Levels, BelongToTheirCriterion) {
  for (const Criterion Other : {Criterion::Local, Criterion::Decreasing})
    expectRejected(Claim::aboutCase("wrap"), "no use for levels",
                   [Other](Claim &C) { C.proof().By = Other; });
}

TEST(Levels, AreOneForEachRuleAndConstraint) {
  expectRejected(Claim::aboutCase("wrap"), "two levels", [](Claim &C) {
    levelsOf(C).Rules.push_back({1, 5});
  });
  expectRejected(Claim::aboutCase("wrap"), "two heights",
                 [](Claim &C) { levelsOf(C).Heights.push_back(levelsOf(C).Heights[0]); });
}

TEST(Levels, MustBeWellFormed) {
  Claim NoRule = Claim::aboutCase("wrap");
  Claim NoFactor = NoRule;
  levelsOf(NoRule).Rules[0].Rule = 2;
  EXPECT_THAT(NoRule.judgement(), HasSubstr("out of range"));
  levelsOf(NoFactor).Heights[0].Sum.Arguments.clear();
  EXPECT_THAT(NoFactor.judgement(), HasSubstr("one factor for each argument"));
}

TEST(Levels, MustExistForEveryStep) {
  expectRejected(Claim::aboutCase("wrap"), "may have no level",
                 [](Claim &C) { levelsOf(C).Heights.clear(); });
  expectRejected(Claim::aboutCase("wrap"), "may have no level",
                 [](Claim &C) { levelsOf(C).Heights[0].OfSizes = false; });
}

TEST(Levels, MustNotChangeByABinding) {
  const std::string Rules = Growing + "p(_) \\ tie(A, B) <=> A = B.";
  expectRejected(Claim::about(":- chr_constraint p(+), tie/2.\n" + Rules), "a binding can grow",
                 [&](Claim &C) { C.Source = parse(":- chr_constraint p/1, tie/2.\n" + Rules); });
}

TEST(Distances, MustFall) {
  expectRejected(Claim::aboutCase("heartbeat"), "may raise it",
                 [](Claim &C) { levelsOf(C).Heights[0].Sum.Arguments = {-1}; });
  expectRejected(Claim::aboutCase("heartbeat"), "need not lower it",
                 [](Claim &C) { levelsOf(C).Heights[0].Sum.Arguments = {0}; });
  expectRejected(Claim::aboutCase("wrap"), "is negative",
                 [](Claim &C) { levelsOf(C).Heights[0].Sum.Arguments = {-1}; });
  expectRejected(Claim::aboutCase("wrap"), "no factors",
                 [](Claim &C) { distanceOf(C).Weights[0].Arguments = {1}; });
  expectRejected(Claim::aboutCase("wrap_in_turns"), "may raise it",
                 [](Claim &C) { distanceOf(C).Weights[0].Constant += 2; });
}

TEST(Joins, MayNotClimbAboveTheirPeak) {
  const Claim Late = Claim::about(":- chr_constraint p/1, go/1.\n" + Growing +
                                  "go(X) <=> p(X).\ngo(X) <=> p(s(s(X))).");
  expectRejected(Late, "below the level of the peak",
                 [](Claim &C) { --levelsOf(C).Rules.back().Offset; });
  expectRejected(Late, "below the level of the peak",
                 [](Claim &C) { levelsOf(C).Rules.pop_back(); });
}

/// The program is locally confluent, and terminates below every level. Only its joins tell that it
/// is not confluent, so no choice of levels may pass.
TEST(Joins, OfAProgramWithTwoExitsClimbUnderAllLevels) {
  const std::string Text = ":- chr_constraint l/1, r/1, left/0, right/0.\n"
                           "l(X) <=> r(X).\nr(X) <=> l(s(X)).\nl(_) <=> left.\nr(_) <=> right.\n";
  Analyzer Session({.Diagrams = true});
  Claim Forged{parse(Text)};
  const Result Refuted = Session.analyze(std::make_shared<const Program>(Forged.Source));
  const Measure::Weight L{"l", 1, 0, {0}};
  const Measure::Weight R{"r", 1, 0, {0}};
  const std::vector<Measure> Measures = {{Measure::Kind::Ascent, {L, R}, {}, {1, 2, 3}},
                                         {Measure::Kind::Size, {{"l", 1, 1, {0}}}, {}, {0}}};
  Forged.Shown.Outcome = Verdict::Confluent;
  Forged.Shown.Proved = {Criterion::BoundedAscent,
                         {0, 1, 2, 3},
                         Proof::ByDiagrams{{0, 0, 0, 0}, Measures, false, Refuted.Diagrams}};
  constexpr int64_t None = 2;
  for (int Choice = 0; Choice < 4 * 4 * 4; ++Choice) {
    Levelling Levels{{{{"l", 1, 0, {1}}, true}, {{"r", 1, 0, {1}}, true}}, {{1, 0}}};
    int Digits = Choice;
    for (const RuleId Id : {0, 2, 3})
      if (const int64_t Offset = std::exchange(Digits, Digits / 4) % 4 - 1; Offset != None)
        Levels.Rules.push_back({Id, Offset});
    Forged.argument().Ascent = Levels;
    EXPECT_THAT(Forged.judgement(), HasSubstr("below the level of the peak")) << Choice;
  }
}

TEST(Levels, AreVerifiedInEachKindOfProgram) {
  const std::string Sets = "a(X) \\ a(X) <=> true.\nb(X) \\ b(X) <=> true.\n";
  for (const std::string &Text :
       {"a/1, b/1.\n" + Sets + "a(X) <=> b(s(s(X))).\nb(s(X)) <=> a(X).",
        "a/1, b/1.\n" + Sets + "a(X) <=> b(X).\nb(X) <=> Y is X + 1, a(Y).",
        "a/1, b/1.\n" + Sets + "a(X) <=> a(s(X)), b(X).\nb(X) <=> b(s(X)).",
        "p/1, go/0.\n" + Growing + "go <=> p(z).\ngo <=> p(s(s(z))).",
        "p/1, seen/0.\n" + Growing + "p(_) ==> seen."}) {
    Claim Subject = Claim::about(":- chr_constraint " + Text);
    EXPECT_EQ(Subject.proof().By, Criterion::BoundedAscent) << Text;
    EXPECT_EQ(Subject.judgement(), "verified") << Text;
  }
}

TEST(Levels, MoveWithTheRulesOfAModule) {
  Program Whole{.Label = "whole", .Language = Syntax::Prolog};
  for (const std::string &Text : {std::string(":- chr_constraint p/1, q/0.\np(_) \\ q <=> true."),
                                  ":- chr_constraint p/1.\n" + Growing})
    Whole.include(std::make_shared<const Program>(parse(Text)));
  EXPECT_EQ(Claim::about(Whole, Criterion::Modular).judgement(), "verified");
}

TEST(Levels, AreNotInVersionOne) {
  std::string File = Claim::aboutCase("wrap").file();
  File.replace(File.find(R"("version":2)"), 11, R"("version":1)");
  EXPECT_THAT(judge(File), HasSubstr("version 1 has no proofs by bounded ascent"));
}

} // namespace
} // namespace chrconf::verify
