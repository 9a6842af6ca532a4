#include "analysis/Analyzer.h"
#include "ir/InOrder.h"
#include "unit/serialization/Stored.h"

#include <cmath>
#include <filesystem>
#include <random>

namespace chrconf::serialization {
namespace {

using test::load;
using testing::HasSubstr;

/// What \p Text reads as, written again; or "error: " and the reason.
template <typename Fn>
std::string reread(const std::string &Text, Fn &&Read) {
  llvm::Expected<llvm::json::Value> Parsed = parseJson(Text);
  if (!Parsed)
    return "error: " + llvm::toString(Parsed.takeError());
  auto Value = Read(*Parsed);
  if (!Value)
    return "error: " + llvm::toString(Value.takeError());
  if constexpr (requires { **Value; })
    return textOf(**Value);
  else
    return textOf(*Value);
}

std::string rereadResult(const std::string &Text, const Program &Source) {
  return reread(Text, [&](const llvm::json::Value &V) { return readResult(V, Source); });
}

std::string replaced(std::string Text, const std::string &Old, const std::string &New) {
  const size_t At = Text.find(Old);
  EXPECT_NE(At, std::string::npos) << Old << " in " << Text;
  return At == std::string::npos ? Text : Text.replace(At, Old.size(), New);
}

TEST(StoredJson, EveryKnownProgramAndItsResultSurvive) {
  size_t Count = 0;
  for (const auto &File : std::filesystem::directory_iterator(CHRCONF_CASES)) {
    if (File.path().extension() != ".chr")
      continue;
    SCOPED_TRACE(File.path());
    const auto Source = prolog::loadFile(File.path()).Source;
    const std::string Found =
        textOf(Analyzer({.MaxStates = 200, .Diagrams = true}).analyze(Source));
    EXPECT_EQ(reread(textOf(*Source), readProgram), textOf(*Source));
    EXPECT_EQ(rereadResult(Found, *Source), Found);
    ++Count;
  }
  EXPECT_GT(Count, 30U);
}

TEST(StoredJson, KeepsWhatEqualityIgnores) {
  const Type Hue = Type::enumeration("hue", 3, false);
  const Terms Roots{Term::integer(2),
                    Term::integer(2, Hue, "hue::blue"),
                    Term::variable(1, "X"),
                    Term::variable(1, "Y", Type::string(), true),
                    Term::floating(NAN),
                    Term::floating(5e-324),
                    Term::floating(-INFINITY, Type::floating(32)),
                    Term::integer(-(Int{1} << 100U)),
                    Term::string(std::string("\xFF\0\"", 3)),
                    Term::opaque(Type::opaque("point"), "point{1}")};
  const Terms Back = llvm::cantFail(readTerms(llvm::cantFail(parseJson(textOf(Roots)))));
  ASSERT_EQ(Back, Roots);
  for (size_t I = 0; I < Roots.size(); ++I)
    EXPECT_TRUE(Back[I].name() == Roots[I].name() && Back[I].type() == Roots[I].type() &&
                Back[I].isGround() == Roots[I].isGround())
        << I;
}

TEST(StoredJson, KeepsPassiveRulesAndSharedModules) {
  const auto Base = load(test::Door);
  Base->Rules[1].Passive = true;
  const auto Middle = load("m <=> true.");
  Middle->include(Base);
  Program Top;
  Top.include(Middle);
  Top.include(Base);
  const auto Back = llvm::cantFail(readProgram(llvm::cantFail(parseJson(textOf(Top)))));
  EXPECT_EQ(Back->Modules.at(0).Source->Modules.at(0).Source, Back->Modules.at(1).Source);
  EXPECT_TRUE(Back->Rules.at(2).Passive);
  EXPECT_FALSE(Back->Rules.at(1).Passive);
}

TEST(StoredJson, RefusesMalformedPrograms) {
  const std::string Good = textOf(*load(test::Door));
  const struct {
    const char *Old, *New, *Reason;
  } Damages[] = {
      {R"("passive":false)", R"("passive":0)",
       "expected true or false in 'programs.rules.passive'"},
      {R"(,"passive":false)", "", "a field is missing"},
      {R"("passive":false)", R"("passive":false,"extra":1)", "unknown field"},
      {R"("hint":"unspecified")", R"("hint":"other")", "unknown name"},
      {R"("removed":[1])", R"("removed":[])", "no heads"},
      {R"("removed":[1])", R"("removed":[0])", "no declared constraint"},
      {R"("removed":[1])", R"("removed":[null])", "expected an integer"},
      {R"("removed":[1])", R"("removed":[99])", "out of range"},
      {R"("removed":[1])", R"("removed":[1e300])", "expected an integer"},
      {R"("orders":[])", R"("orders":[[2]])", "rule's index"},
      {R"("modules":[])", R"("modules":[{"source":0,"rules":[]}])", "out of range"},
      {R"(["same")", R"(["not")", "wrong number of operands"},
      {R"("",[0]])", R"("",[1]])", "no earlier term"},
      {R"("0",[]])", R"("00",[]])", "not in its stored form"},
      {R"(["term",0)", R"(["integer",200)", "wrong width"},
  };
  for (const auto &Damage : Damages)
    EXPECT_THAT(reread(replaced(Good, Damage.Old, Damage.New), readProgram),
                HasSubstr(Damage.Reason));
}

TEST(StoredJson, RefusesAResultOfAnotherProgram) {
  EXPECT_THAT(rereadResult(textOf(Analyzer({}).analyze(load(test::Door))), *load("a <=> true.")),
              HasSubstr("a rule's index is out of range"));
}

TEST(StoredJson, KeepsAndChecksTheFindingsOfRuns) {
  const auto Source = load("r @ a(X), a(X) <=> b.\n% chrconf: example(a(1), a(1))\n");
  const Term Atom = Term::compound("a", {Term::integer(1)});
  const ShownRun Shown{{Atom, Atom}, {{0, {Atom, Atom}}}, 3, {{{Atom}}}, {Term::string("line")}};
  const InputSet Inputs{{Atom}, {}};
  const std::vector<Remedy> Ways{{Remedy::AddInvariants{{{.Atoms = {Atom, Atom}}}}, true},
                                 {Remedy::DeclareInputs{Inputs, {Atom}}},
                                 {Remedy::MoveRule{}}};
  const EndlessRun Loop{Shown, 1, true, {0}, Ways};
  const RunFindings Good{
      InOrderResult{
          .Outcome = OrderVerdict::OrderDependent,
          .Inputs = Inputs,
          .Runs = 7,
          .Fired = {0},
          .Unrun = {{Atom, 0, 2}},
          .Witnesses =
              {{.Rules = {0}, .First = Shown, .Second = Shown, .InFirst = 0, .Remedies = Ways}},
          .Loops = {Loop}},
      {{.Run = Shown, .Missing = {Atom}}},
      Inputs,
      Loop};
  const auto Stored = [](const RunFindings &Found) {
    return textOf(Result{.FromRuns = std::make_shared<RunFindings>(Found)});
  };
  EXPECT_THAT(Stored(Good), HasSubstr("order-dependent"));
  EXPECT_EQ(rereadResult(Stored(Good), *Source), Stored(Good));

  const std::pair<void (*)(RunFindings &), const char *> Damages[] = {
      {[](RunFindings &F) { F.InOrder->Fired = {1}; }, "a rule's index"},
      {[](RunFindings &F) { F.InOrder->Inputs.Facts[0].Arity = 2; }, "no constraint"},
      {[](RunFindings &F) { F.InOrder->Witnesses[0].Rules.clear(); }, "names no rule"},
      {[](RunFindings &F) { F.InOrder->Witnesses[0].InSecond = 1; }, "a firing's index"},
      {[](RunFindings &F) {
         F.InOrder->Loops[0].Remedies[2].Change = Remedy::MoveRule{0, 1};
       },
       "a rule's index"},
      {[](RunFindings &F) { F.InOrder->Breaches.emplace_back(); }, "an invariant's index"},
      {[](RunFindings &F) { F.Examples[0].Example = 1; }, "an example's index"},
      {[](RunFindings &F) { F.Examples[0].Run.Firings[0].Atoms.pop_back(); }, "for each head"},
      {[](RunFindings &F) { F.KnownLoop->CycleStart = 3; }, "no cycle"}};
  for (const auto &[Damage, Reason] : Damages) {
    RunFindings Bad = Good;
    Damage(Bad);
    EXPECT_THAT(rereadResult(Stored(Bad), *Source), HasSubstr(Reason));
  }
}

TEST(StoredJson, RefusesWhatWouldExhaustTheMachine) {
  Term Doubled = Term::compound("z");
  Term Deep = Doubled;
  for (int I = 0; I < 5000; ++I)
    Deep = Term::compound("s", {Deep});
  for (int I = 0; I < 18; ++I)
    Doubled = Term::compound("p", {Doubled, Doubled});
  EXPECT_THAT(reread(textOf(Terms{Deep}), readTerms), HasSubstr("nested too deeply"));
  EXPECT_THAT(reread(textOf(Terms{Term::compound("q", Terms(4, Doubled))}), readTerms),
              HasSubstr("too large"));
  EXPECT_THAT(reread(textOf(Terms(1000, Doubled)), readTerms), HasSubstr("too large"));
  EXPECT_THAT(reread(std::string(1000000, '['), readTerms), HasSubstr("nested too deeply"));
  std::string Objects = "[";
  for (int I = 0; I < 300000; ++I)
    Objects += "{},";
  EXPECT_THAT(reread(Objects, readTerms), HasSubstr("too large"));
}

TEST(StoredJson, WhatSurvivesRandomDamageIsStable) {
  const auto Source = load(test::Door + std::string("more @ n(X) <=> X > 1 | Y is X - 1, n(Y).\n"));
  const std::string Texts[] = {textOf(*Source),
                               textOf(Analyzer({.Diagrams = true}).analyze(Source))};
  std::mt19937 Random(1); // NOLINT(bugprone-random-generator-seed): the test must repeat.
  size_t Accepted = 0;
  for (size_t Round = 0; Round < 4000; ++Round) {
    const auto Read = [&](const std::string &Text) {
      return Round % 2 == 0 ? reread(Text, readProgram) : rereadResult(Text, *Source);
    };
    std::string Text = Texts[Round % 2];
    Text[Random() % Text.size()] = "0123456789-\"[]{},a"[Random() % 19];
    if (const std::string Back = Read(Text); !Back.starts_with("error: ")) {
      EXPECT_EQ(Read(Back), Back);
      ++Accepted;
    }
  }
  EXPECT_GT(Accepted, 20U);
  EXPECT_LT(Accepted, 1000U);
}

} // namespace
} // namespace chrconf::serialization
