// Runs Prolog queries on the machine, and writes what came of them for agreement.pl to check.
//
// Each line of the input is a file, a tab and a query. A file alone stands for the queries that its
// author wrote in it. Each line of the output is `query(File, Goal, Variables, Outcomes).`, with
// the outcome of alternative 0 first, and then the others that some choices give.

#include "ir/Print.h"
#include "ir/Run.h"
#include "prolog/Load.h"
#include "prolog/PrologTerms.h"
#include "prolog/read/Reader.h"
#include "prolog/read/Text.h"

#include <algorithm>
#include <iostream>

namespace chrconf::prolog {
namespace {

constexpr size_t MaxRuns = 300;

/// \p T as Prolog text, in which the name of each variable starts with \p Prefix.
std::string spell(const Term &T, const std::string &Prefix) {
  Printer Style{Syntax::Prolog};
  Style.Spell = [&](const Term &Part) {
    return Part.isVariable() ? Prefix + std::to_string(Part.id()) : "";
  };
  return Style.term(T);
}

std::string outcomeOf(const Run &Ran) {
  std::string Printed;
  for (const Term &Effect : Ran.Effects)
    Printed += Effect.name().str();
  Terms Answers;
  for (const Run::Answer &Found : Ran.Answers)
    Answers.push_back(make("answer", {make("values", Found.Values), make("store", Found.Store)}));
  const Term Text = Term::string(Printed);
  switch (Ran.How) {
  case Run::Ending::Finished:
    return spell(make("finished", {makeList(Answers), Text}), "A");
  case Run::Ending::Error:
    return spell(make("error", {Ran.Culprit, Text}), "A");
  case Run::Ending::Stuck:
    return spell(make("stuck", {Ran.Culprit}), "A");
  case Run::Ending::Endless:
    return "endless";
  case Run::Ending::Limit:
    break;
  }
  return "limit";
}

/// Moves \p Plan to the next sequence of choices after those of \p Ran, if there is one.
bool advance(ChoicePlan &Plan, const Run &Ran) {
  Plan.Taken.clear();
  for (const Run::Choice &Made : Ran.Choices)
    Plan.Taken.push_back(Made.Taken);
  while (!Plan.Taken.empty() &&
         ++Plan.Taken.back() == Ran.Choices[Plan.Taken.size() - 1].Alternatives)
    Plan.Taken.pop_back();
  return !Plan.Taken.empty();
}

/// Tries the choices in order, and then at random if there are too many. The last outcome is `more`
/// in that case.
std::vector<std::string> outcomesOf(const Runner &Machine, const Terms &Query) {
  RunRequest Request{.Query = Query, .MaxFirings = 2000, .MaxWork = 1000000};
  std::vector<std::string> All;
  const auto Try = [&] {
    Run Ran = Machine.run(Request);
    if (const std::string Next = outcomeOf(Ran); std::count(All.begin(), All.end(), Next) == 0)
      All.push_back(Next);
    return Ran;
  };
  uint64_t Work = 0;
  for (size_t Count = 0; Count < MaxRuns && Work < Request.MaxWork; ++Count) {
    const Run Ran = Try();
    if ((Count == 0 && Ran.How != Run::Ending::Finished && Ran.How != Run::Ending::Error) ||
        !advance(Request.Choices, Ran))
      return All;
    Work += Ran.Work;
  }
  for (uint64_t Seed = 0; Seed < MaxRuns && Work < 2 * Request.MaxWork; ++Seed) {
    Request.Choices = {.Rest = ChoicePlan::Policy::Random, .Seed = Seed};
    Work += Try().Work;
  }
  All.emplace_back("more");
  return All;
}

void report(const std::string &Path, const Program &Source, Terms Query) {
  const std::vector<std::string> Outcomes = outcomesOf(*Source.FrontEnd.Machine, Query);
  for (Term &Goal : Query)
    Goal = Goal.is(Op::Same) ? make("=", Goal.args()) : Goal;
  Terms Variables = variablesOf(Query);
  std::sort(Variables.begin(), Variables.end());
  std::cout << "query(" << prologAtom(Path) << ", " << spell(join(",", Query), "Q") << ", "
            << spell(make("values", Variables), "Q") << ", [";
  for (const std::string &Outcome : Outcomes)
    std::cout << (&Outcome == Outcomes.data() ? "" : ", ") << Outcome;
  std::cout << "]).\n";
}

int serve() {
  std::string Path;
  std::shared_ptr<const Program> Source;
  for (std::string Line; std::getline(std::cin, Line);) {
    const size_t Tab = Line.find('\t');
    if (Line.substr(0, Tab) != Path) {
      Path = Line.substr(0, Tab);
      Source = loadFile(Path).Source;
    }
    if (Tab == std::string::npos) {
      for (size_t I = 0; Source && I < Source->FrontEnd.Used.Queries.size(); ++I)
        report(Path, *Source, Source->FrontEnd.Used.Queries[I]);
      continue;
    }
    const std::u32string Text = decode(Line.substr(Tab + 1) + " .");
    const SyntaxSettings Standard;
    const std::optional<Sentence> Query = Reader(Text, Standard).next();
    if (!Source || !Query || !Query->Value) {
      std::cerr << "cannot read " << Line << '\n';
      return 1;
    }
    report(Path, *Source, split(",", Query->Value));
  }
  return 0;
}

} // namespace
} // namespace chrconf::prolog

int main() { return chrconf::prolog::serve(); }
