// Prints what a C++ file tells its solvers, and what the checker's machine makes of each query.
//
// usage: run-told FILE [FLAG...]

#include "analysis/order/TypeValues.h"
#include "analysis/run/engine/EngineRunner.h"
#include "cxx/Extract.h"
#include "ir/Print.h"

#include "clang/Frontend/ASTUnit.h"
#include "clang/Tooling/Tooling.h"

#include <fstream>
#include <iostream>
#include <sstream>

using namespace chrconf;

/// A variable of the query has its name, and any other its id.
static std::string spellVariable(const Term &T) {
  const bool IsNameless = T.isVariable() && (T.name().empty() || T.name() == "_");
  return IsNameless ? "_" + std::to_string(T.id()) : "";
}

static void printLine(const char *Label, const Terms &Items) {
  if (Items.empty())
    return;
  std::cout << "  " << Label << ": ";
  for (const Term &Item : Items)
    std::cout << (&Item == Items.data() ? "" : ", ") << Printer{.Spell = spellVariable}.term(Item);
  std::cout << '\n';
}

/// Gives each unknown value of a user's type one of that type's values, in turn.
static Terms withValues(const Terms &Query, const Program &Source) {
  Terms Filled;
  for (const Term &Goal : Query)
    Filled.push_back(mapVariables(Goal, [&](const Term &V) {
      const Terms Values = V.isGround() ? valuesOfType(Source, V.type()) : Terms();
      return Values.empty() ? V : Values[V.id() % Values.size()];
    }));
  return Filled;
}

static void printRun(const Run &Ran) {
  switch (Ran.How) {
  case Run::Ending::Finished:
    std::cout << (Ran.Answers.empty() ? "  fails" : "  ends") << " after " << Ran.Firings.size()
              << '\n';
    break;
  case Run::Ending::Endless:
    std::cout << "  endless\n";
    break;
  case Run::Ending::Limit:
    std::cout << "  limit\n";
    break;
  case Run::Ending::Error:
  case Run::Ending::Stuck:
    printLine(Ran.How == Run::Ending::Error ? "error" : "stuck", {Ran.Culprit});
    break;
  }
  printLine("effects", Ran.Effects);
  for (const Run::Answer &Found : Ran.Answers) {
    printLine("store", Found.Store);
    printLine("values", Found.Values);
    printLine("waiting", Found.Waiting);
  }
}

int main(int Count, char **Arguments) {
  std::ifstream File(Count > 1 ? Arguments[1] : "");
  std::ostringstream Text;
  if (!(Text << File.rdbuf())) {
    std::cerr << "usage: run-told FILE [FLAG...]\n";
    return 2;
  }
  std::vector<std::string> Flags(Arguments + 2, Arguments + Count);
  Flags.emplace_back("-resource-dir=" CLANG_RESOURCES);
  const auto Unit =
      clang::tooling::buildASTFromCodeWithArgs(Text.str(), Flags, "input.cpp", CLANG_DRIVER);
  if (!Unit || Unit->getDiagnostics().hasErrorOccurred())
    return 1;
  for (const auto &Source : cxx::extractPrograms(Unit->getASTContext())) {
    std::cout << "program " << Source->Label << ", told:";
    for (const Symbol &Called : Source->FrontEnd.Used.Called)
      std::cout << ' ' << Called.Functor.str();
    std::cout << '\n';
    const engine::EngineRunner Machine(*Source);
    for (const Terms &Query : Source->FrontEnd.Used.Queries) {
      std::cout << "query " << Printer().goals(Query) << '\n';
      printRun(Machine.run({.Query = withValues(Query, *Source)}));
    }
  }
}
