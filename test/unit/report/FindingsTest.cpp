// Findings from results that are built by hand, so that each case is reached whatever the search
// does.

#include "driver/Driver.h"
#include "unit/report/Programs.h"

namespace chrconf::report {
namespace {

using test::load;
using testing::HasSubstr;
using testing::Not;

Snapshot holding(const char *Symbol) { return {{Term::compound(Symbol)}}; }

Conflict between(RuleId A, RuleId B) {
  return {A, B, {Term::compound("q")}, {{A, holding("l")}}, {{B, holding("r")}}};
}

Result refuted(std::vector<Conflict> Conflicts) {
  return {.Outcome = Verdict::NotConfluent, .Conflicts = std::move(Conflicts)};
}

std::string textOf(const Program &Source, const Result &Analysis, const Options &Config = {}) {
  return format(Format::Text, {{{.Findings = findingsOf(Source, Analysis, Config)}}});
}

TEST(Findings, APairWarnsOnceAtItsLaterRule) {
  Result Analysis = refuted({between(1, 0), between(0, 1)});
  Analysis.HistoryConflicts = {between(0, 1)};
  const std::vector<Finding> Found = findingsOf(*load(test::Door), Analysis, {});
  ASSERT_EQ(Found.size(), 1U);
  EXPECT_EQ(Found[0].Loc.Line, 2U);
  EXPECT_EQ(Found[0].Message,
            "CHR program 'p' is not confluent: rules 'open' and 'shut' can give different results");
  EXPECT_EQ(Found[0].Notes[2].Message, "one way, 'open' gives the result: r");
  EXPECT_THAT(textOf(*load(test::Door), Analysis, {.Checks = "-chr-confluence"}),
              HasSubstr("[chr-history]"));
}

TEST(Findings, ModulesAreToldApartEvenIfTheirNamesAreEqual) {
  Program Both = *load("own @ knock(_) <=> true.", "both.chr");
  Both.include(load(test::Door, "m.chr"));
  Both.include(load(test::Door, "m.chr"));
  const auto CheckOf = [&](RuleId A, RuleId B) {
    return findingsOf(Both, refuted({between(A, B)}), {}).at(0).Id;
  };
  EXPECT_EQ(CheckOf(1, 3), Check::Modularity);
  EXPECT_EQ(CheckOf(1, 2), Check::Confluence);
  EXPECT_EQ(CheckOf(0, 1), Check::Confluence);
}

TEST(Findings, AnIntendedConflictHidesOnlyItsOwnPair) {
  const auto Source = load(test::Door + std::string("% chrconf: allow_conflict(shut, open)\n"));
  Result Analysis = refuted({between(0, 1)});
  Analysis.Obstacles = {{.Peak = Diagram{0, 1}}};
  EXPECT_EQ(textOf(*Source, Analysis), "");
  EXPECT_THAT(textOf(*Source, Analysis, {.Remarks = true}),
              HasSubstr("has only intended conflicts"));
  Analysis.Obstacles.push_back({.Peak = Diagram{1, 1}});
  EXPECT_THAT(textOf(*Source, Analysis),
              HasSubstr("apart from its intended conflicts, two applications of rule 'shut'"));
}

TEST(Findings, ARemarkPromisesNoMoreThanTheEngineGives) {
  Result Analysis{.Outcome = Verdict::Confluent, .Proved = Proof{}};
  const auto Headline = [&](const char *Rules) {
    return findingsOf(*load(Rules), Analysis, {.Remarks = true, .Werror = true}).at(0);
  };
  EXPECT_EQ(Headline("a <=> true.").Level, Severity::Remark);
  EXPECT_THAT(Headline("a <=> true.").Message, Not(HasSubstr("but")));
  EXPECT_THAT(Headline("a ==> true.").Message, HasSubstr("may still depend on rule order"));
  Analysis.History = Verdict::NotConfluent;
  EXPECT_THAT(Headline("a ==> true.").Message, HasSubstr("its final store depends on rule order"));
  Analysis.History = Verdict::Confluent;
  EXPECT_THAT(Headline("a ==> true.").Message, Not(HasSubstr("but")));
}

TEST(Findings, EveryAssumptionIsListed) {
  Result Analysis{.Outcome = Verdict::Confluent, .Proved = Proof{}};
  for (int Kind = 0; Kind <= static_cast<int>(Assumption::Kind::Invariant); ++Kind)
    Analysis.Assumptions.push_back({static_cast<Assumption::Kind>(Kind), "s"});
  const Finding Found =
      findingsOf(*load("a <=> true.\n% chrconf: never(a, a)\n"), Analysis, {.Remarks = true}).at(0);
  EXPECT_THAT(Found.Message, testing::EndsWith("under its invariant and 9 assumptions"));
  std::set<std::string> Different;
  for (const Note &N : Found.Notes)
    Different.insert(N.Message);
  EXPECT_EQ(Different.size(), 10U);
  EXPECT_EQ(Found.Notes.back().Message,
            "assuming that every query satisfies the invariant never(a, a)");
}

TEST(Findings, EveryObstacleHasItsOwnReasonAndAdvice) {
  const auto Source = load("a <=> true.\n% chrconf: never(a, a)\n");
  std::vector<Obstacle> All = {{Obstacle::NoJoin{}},
                               {Obstacle::NotStrong{}},
                               {Obstacle::NotDecreasing{}},
                               {Obstacle::NotTerminating{}},
                               {Obstacle::NotModular{}},
                               {Obstacle::FailedHint::Order},
                               {Obstacle::FailedHint::Tactic},
                               {Obstacle::FailedHint::Partition},
                               {Obstacle::UnmodelledGoal{Term::compound("g")}},
                               {Obstacle::UnprovedInvariant{}},
                               {Obstacle::Unread{}}};
  for (size_t Which = 0; Which < LimitNames.size(); ++Which)
    All.push_back({static_cast<Limit>(Which), {0}});
  std::set<std::string> Texts;
  for (const Obstacle &O : All) {
    const Finding Found = findingsOf(*Source, {.Obstacles = {O}}, {}).at(0);
    EXPECT_THAT(Found.Message,
                testing::StartsWith("CHR program 'p' could not be proved confluent: "));
    if (const Limit *Reached = std::get_if<Limit>(&O.Why)) {
      EXPECT_THAT(Found.Message, HasSubstr(std::string("'") + limitName(*Reached) + "'"));
    }
    Texts.insert({Found.Message, Found.Notes.at(0).Message});
  }
  EXPECT_EQ(Texts.size(), 2 * All.size());
}

TEST(Findings, LongWitnessesAreBounded) {
  Conflict Long = between(0, 1);
  Long.Left.resize(5000, {0, {Terms(200, Term::compound("filler"))}});
  Long.Left.push_back({1, holding("last")});
  const std::string Text = textOf(*load(test::Door), refuted({Long}));
  EXPECT_LT(Text.size(), 6000U);
  EXPECT_THAT(Text, HasSubstr("then 4996 more steps, by rule 'open'"));
  EXPECT_THAT(Text, HasSubstr("then 'shut' gives the result: last"));

  Result Stuck;
  for (int I = 0; I < 1000; ++I)
    Stuck.Obstacles.push_back({Obstacle::Unread{std::to_string(I)}});
  EXPECT_THAT(textOf(*load(test::Door), Stuck), HasSubstr("994 more obstacles not shown"));
}

struct NamingEditor : SourceEditor {
  std::optional<Rule> spell(const Rule &Added, std::optional<RuleId> /*Target*/) const override {
    return Added;
  }
  Insertions addGuard(RuleId, const Term &) const override { return {}; }
  Insertions addInvariant(const Invariant &) const override { return {}; }
  Insertions addRule(const Rule &Added) const override { return {{{}, Added.Label}}; }
};

TEST(Findings, TheBestRepairComesFirstAndAddedRulesHaveFreshNames) {
  const auto Source = load(test::Door);
  Source->FrontEnd.Editor = std::make_shared<NamingEditor>();
  Conflict Mendable = between(0, 1);
  Mendable.Repairs = {{.Form = Conflict::Repair::Kind::AddRule, .NewRule = Source->Rules[0]}};
  Mendable.Repairs.push_back(Mendable.Repairs[0]);
  Mendable.Repairs[1].ProvesProgram = true;
  std::vector<Note> Fixes = findingsOf(*Source, refuted({Mendable}), {}).at(0).Notes;
  std::erase_if(Fixes, [](const Note &N) { return N.Fix.empty(); });
  ASSERT_EQ(Fixes.size(), 2U);
  EXPECT_THAT(Fixes[0].Message, HasSubstr("makes the whole program confluent: open_2 @"));
  EXPECT_THAT(Fixes[1].Message, HasSubstr("is not enough"));
  EXPECT_EQ(Fixes[1].Fix[0].Text, "open_3");
}

TEST(Findings, IdentityOutlivesMovedAndSwappedRules) {
  const auto IdentityIn = [](const char *Rules) {
    return findingsOf(*load(Rules), refuted({between(0, 1)}), {}).at(0).Identity;
  };
  EXPECT_EQ(IdentityIn("a <=> true.\na <=> fail."), IdentityIn("\n\na <=> fail.\n\na <=> true."));
  EXPECT_NE(IdentityIn("a <=> true.\na <=> fail."), IdentityIn("a <=> true.\na, a <=> fail."));
}

TEST(Findings, AModulesDeadRuleIsReportedOnce) {
  const auto Inner = load("never @ a(X) <=> X < 0, X > 0 | true.");
  const auto Outer = load("b <=> true.", "outer.chr");
  Outer->include(Inner);
  driver::Driver Unit({});
  EXPECT_EQ(Unit.check(Inner).Findings.size(), 1U);
  EXPECT_EQ(Unit.check(Outer).Findings.size(), 0U);
  EXPECT_EQ(driver::Driver({}).check(Outer).Findings.size(), 1U);
}

TEST(Findings, BytesThatAreNoTextStayOutOfEveryFormat) {
  const auto Source = load(test::Door);
  Source->Label = Source->Loc.File = Source->Rules[0].Label = Source->Rules[1].Loc.File =
      "\xFF\x1B[2J\n\xE2\x80\xAE<i>";
  for (const Format Output : {Format::Text, Format::Json, Format::Sarif, Format::Html}) {
    const std::string Text = format(
        Output, {{driver::Driver({.Explain = true}, Output).check(Source)}, {{{}, Source->Label}}});
    EXPECT_THAT(Text, HasSubstr("xFF"));
    EXPECT_EQ(Text.find_first_of("\xFF\x1B\xAE"), std::string::npos);
    EXPECT_EQ(Text.find("<i>") == std::string::npos, Output == Format::Html);
  }
}

} // namespace
} // namespace chrconf::report
