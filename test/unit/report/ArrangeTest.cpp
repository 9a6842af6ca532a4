// The causes of conflicts, and the warnings that they lead to. The results are built by hand.

#include "report/Arrange.h"

#include "report/Format.h"
#include "report/Options.h"
#include "report/words/Causes.h"
#include "unit/report/Programs.h"

namespace chrconf::report {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

constexpr const char *Paint = "red @ paint(rose, C) <=> C = red.\n"
                              "green @ paint(leaf, C) <=> C = green.\n"
                              "blue @ paint(sky, C) <=> C = blue.\n"
                              "plain @ paint(_, C) <=> C = grey.\n"
                              "up @ toss(C) <=> C = head.\n"
                              "down @ toss(C) <=> C = tail.\n";

Report withConflicts(const std::string &Rules, const std::vector<RulePair> &Pairs) {
  Report Checked{test::load(Rules), {.Outcome = Verdict::NotConfluent}};
  for (const auto &[A, B] : Pairs)
    Checked.Analysis.Conflicts.push_back({A,
                                          B,
                                          {Term::compound("q")},
                                          {{A, {{Term::compound("l")}}}},
                                          {{B, {{Term::compound("r")}}}}});
  return Checked;
}

Report painted(const std::string &More = "") {
  return withConflicts(Paint + More, {{0, 3}, {1, 3}, {2, 3}, {4, 5}});
}

/// For each cause, its kind and its number of pairs.
std::vector<std::string> causesIn(const Report &Checked) {
  const ConflictCauses Causes(Narrator(*Checked.Source, Checked.Analysis, Checked.Budgets, 100));
  std::vector<std::string> Out;
  for (const ConflictCause &Cause : Causes.all())
    Out.push_back(causeName(Cause.Form) + (" " + std::to_string(Cause.Pairs.size())));
  return Out;
}

std::vector<Finding> shown(Report Checked, const Options &Config = {},
                           const std::vector<size_t> &Hidden = {}) {
  Checked.Findings = findingsOf(*Checked.Source, Checked.Analysis, Config);
  for (const size_t Index : Hidden)
    Checked.Findings.at(Index).IsHidden = true;
  arrange(Checked, Config);
  return Checked.Findings;
}

std::string textOfOne(const Finding &Found) { return TextFormatter().finding(Found); }

/// Says that there is at most one `toss/1`, and that this explains \p Pairs.
void addContract(Report &Checked, const std::vector<RulePair> &Pairs, bool Proves) {
  const Term Toss = Term::compound("toss", {Term::variable(0, "_")});
  Contract &Inferred = Checked.Analysis.Inferred;
  Inferred = {.Members = {{.Never = {.Atoms = {Toss, Toss}}}}, .ProvesProgram = Proves};
  for (const auto &[A, B] : Pairs)
    Inferred.Causes.push_back({A, B, {0}});
}

TEST(Causes, ADefaultRuleIsOneCauseAndAnUnrelatedPairAnother) {
  EXPECT_THAT(causesIn(painted()), ElementsAre("default-rule 3", "pair 1"));
}

TEST(Causes, TwoPairsMayShareARuleByChance) {
  const std::string Bands = "a @ n(X) <=> X =< 1 | fail.\n"
                            "b @ n(X) <=> X >= 1, X =< 5 | true.\n"
                            "c @ n(X) <=> X >= 5 | fail.\n"
                            "d @ n(3) <=> fail.\n";
  EXPECT_THAT(causesIn(withConflicts(Bands, {{0, 1}, {1, 2}})), ElementsAre("pair 1", "pair 1"));
  EXPECT_THAT(causesIn(withConflicts(Bands, {{0, 1}, {1, 2}, {1, 3}})), ElementsAre("rule 3"));
  EXPECT_THAT(causesIn(withConflicts(Bands, {{0, 1}, {2, 3}, {0, 3}})),
              ElementsAre("constraint 3"));
}

TEST(Causes, RulesThatAllCompeteAreOneCauseAndNoneIsADefault) {
  const std::string Four = "p <=> q(1).\np <=> q(2).\np <=> q(3).\np <=> q(4).\n";
  EXPECT_THAT(causesIn(withConflicts(Four, {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}})),
              ElementsAre("constraint 6"));
}

TEST(Causes, PairsWithNoRuleInCommonAreAboutDifferentAtoms) {
  std::string Twins;
  for (const std::string Head : {"p(a)", "p(b)", "p(c)"})
    Twins += Head + " <=> true.\n" + Head + " <=> fail.\n";
  EXPECT_THAT(causesIn(withConflicts(Twins, {{0, 1}, {2, 3}, {4, 5}})),
              ElementsAre("pair 1", "pair 1", "pair 1"));
}

TEST(Causes, ManyCausesAreToldApartMoreCoarselyButNeverCutOff) {
  const auto Borders = [](RuleId Constraints) {
    std::string Rules;
    std::vector<RulePair> Pairs;
    for (RuleId I = 0; I < Constraints; ++I) {
      for (const char *Guard : {"X =< 1", "X >= 1, X =< 5", "X >= 5"})
        Rules += "n" + std::to_string(I) + "(X) <=> " + Guard + " | true.\n";
      Pairs.insert(Pairs.end(), {{3 * I, 3 * I + 1}, {3 * I + 1, 3 * I + 2}});
    }
    return causesIn(withConflicts(Rules, Pairs));
  };
  EXPECT_EQ(Borders(4), std::vector<std::string>(8, "pair 1"));
  EXPECT_EQ(Borders(20), std::vector<std::string>(20, "rule 2"));
}

TEST(Causes, ARepeatedVariableMakesARuleNoDefault) {
  const std::string Above = "p(a, b) <=> fail.\np(b, a) <=> fail.\n";
  EXPECT_THAT(causesIn(withConflicts(Above + "p(_, _) <=> true.", {{0, 2}, {1, 2}})),
              ElementsAre("default-rule 2"));
  EXPECT_THAT(causesIn(withConflicts(Above + "p(X, X) <=> true.", {{0, 2}, {1, 2}})),
              ElementsAre("pair 1", "pair 1"));
}

TEST(Causes, AddedRulesThatDifferOnlyInNameAreOneRepair) {
  Report Checked = withConflicts(Paint, {{0, 1}, {4, 5}});
  for (Conflict &C : Checked.Analysis.Conflicts)
    C.Repairs = {{.Form = Conflict::Repair::Kind::AddRule,
                  .NewRule = {.Label = std::to_string(C.First), .Removed = {Term::compound("l")}}}};
  EXPECT_THAT(causesIn(Checked), ElementsAre("repair 2"));
}

TEST(Causes, AContractComesFirst) {
  Report Checked = painted();
  addContract(Checked, {{0, 3}, {4, 5}}, false);
  EXPECT_THAT(causesIn(Checked), ElementsAre("contract 2", "default-rule 2"));
}

TEST(Causes, IntendedConflictsKeepToThemselves) {
  EXPECT_THAT(causesIn(painted("% chrconf: allow_conflict(red, plain)\n")),
              ElementsAre("default-rule 2", "pair 1", "pair 1"));
}

TEST(Arrange, NamesTheCauseAndEveryOtherPair) {
  const std::vector<Finding> Found = shown(painted());
  ASSERT_EQ(Found.size(), 2U);
  EXPECT_THAT(
      Found[0].Message,
      EndsWith("rules 'red' and 'plain' can give different results, as can 2 more pairs, "
               "because rule 'plain' is a default that also applies where earlier rules do"));
  EXPECT_EQ(Found[0].Notes.back().Message,
            "likewise, rule 'plain' conflicts with 'green' and 'blue'");
  EXPECT_THAT(Found[1].Message, EndsWith("rules 'up' and 'down' can give different results"));
  EXPECT_EQ(shown(painted(), {.AllConflicts = true}).size(), 4U);
}

TEST(Arrange, AHiddenFindingNeitherLeadsNorJoinsAGroup) {
  const std::vector<Finding> Found = shown(painted(), {}, {0});
  ASSERT_EQ(Found.size(), 3U);
  EXPECT_TRUE(Found[0].IsHidden);
  EXPECT_THAT(textOfOne(Found[0]), Not(HasSubstr("likewise")));
  EXPECT_THAT(Found[1].Message, HasSubstr("'green' and 'plain' can give different results, as can "
                                          "1 more pair,"));
}

TEST(Arrange, TheProgramsNotesGoToWarningsThatAreShown) {
  Report Checked = withConflicts(Paint, {{0, 1}, {2, 3}, {4, 5}});
  addContract(Checked, {}, true);
  Checked.Analysis.Obstacles = {{.Peak = Diagram{0, 2}}};
  for (const bool All : {false, true}) {
    std::vector<size_t> Offers;
    std::vector<size_t> Doubts;
    const std::vector<Finding> Found = shown(Checked, {.AllConflicts = All}, {0, 2});
    for (size_t I = 0; I < Found.size(); ++I) {
      for (const Note &N : Found[I].Notes) {
        if (N.IsContract)
          Offers.push_back(I);
        if (N.Message.starts_with("not decided"))
          Doubts.push_back(I);
      }
    }
    EXPECT_THAT(Offers, ElementsAre(1));
    EXPECT_THAT(Doubts, ElementsAre(1));
  }
}

TEST(Arrange, WhatIsNotDecidedLeavesOutWhatConflicts) {
  Report Checked = withConflicts(Paint, {{0, 3}});
  Checked.Analysis.Obstacles = {{.Peak = Diagram{3, 0}}};
  EXPECT_THAT(textOfOne(shown(Checked).at(0)), Not(HasSubstr("not decided")));
  for (const RuleId Other : {1, 2, 3})
    Checked.Analysis.Obstacles.push_back({.Peak = Diagram{Other, 3}});
  EXPECT_THAT(textOfOne(shown(Checked).at(0)),
              HasSubstr("3 cases, which also involve rules 'green' and 'blue'; the option"));
}

TEST(Arrange, AGroupsIdentityOutlivesReorderedRules) {
  const auto IdentityOf = [](const std::string &Above) {
    return shown(withConflicts(Above + "z @ p(_) <=> true.\n", {{0, 2}, {1, 2}})).at(0).Identity;
  };
  EXPECT_EQ(IdentityOf("a @ p(1) <=> fail.\nb @ p(2) <=> fail.\n"),
            IdentityOf("b @ p(2) <=> fail.\na @ p(1) <=> fail.\n"));
}

} // namespace
} // namespace chrconf::report
