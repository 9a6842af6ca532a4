// Runs queries on the machine, and shows what came of them.
#pragma once

#include "Support.h"
#include "ir/Run.h"
#include "prolog/PrologTerms.h"
#include "prolog/read/Reader.h"
#include "prolog/read/Text.h"

#include <set>

namespace chrconf::prolog {

inline RunRequest requestOf(const std::string &Query) {
  const std::u32string Text = decode(Query + " .");
  const SyntaxSettings Syntax;
  return {.Query = split(",", Reader(Text, Syntax).next()->Value)};
}

inline Run runOf(const std::string &File, const RunRequest &Request) {
  return load(File)->FrontEnd.Machine->run(Request);
}
inline Run runOf(const std::string &File, const std::string &Query) {
  return runOf(File, requestOf(Query));
}

/// What \p Ran printed, in brackets, and then its answers or how it ended.
inline std::string shown(const Run &Ran, const RunRequest &Request) {
  const Printer Style{Syntax::Prolog};
  std::string Text;
  for (const Term &Effect : Ran.Effects)
    Text += Effect.name().str();
  Text = Text.empty() ? "" : "[" + Text + "] ";
  if (Ran.How == Run::Ending::Error || Ran.How == Run::Ending::Stuck)
    return Text + (Ran.How == Run::Ending::Error ? "error: " : "stuck: ") + Style.term(Ran.Culprit);
  if (Ran.How != Run::Ending::Finished)
    return Text + "no end";
  for (const Run::Answer &Found : Ran.Answers) {
    Terms Goals = Found.Store;
    for (const Term &Variable : variablesOf(Request.Query))
      if (const Term &Value = Found.Values[Variable.id()];
          Value != Variable && Variable.name() != "_")
        Goals.push_back(make("=", {Variable, Value}));
    Goals.insert(Goals.end(), Found.Waiting.begin(), Found.Waiting.end());
    Text += (&Found == Ran.Answers.data() ? "" : " ; ") + Style.goals(Goals);
  }
  return Ran.Answers.empty() ? Text + "fail" : Text;
}

/// Each row is a query, and what alternative 0 gives.
inline void expectRuns(const std::string &File,
                       std::initializer_list<std::pair<const char *, const char *>> Table) {
  const std::shared_ptr<const Program> Source = load(File);
  for (const auto &[Query, Expected] : Table) {
    const RunRequest Request = requestOf(Query);
    EXPECT_EQ(shown(Source->FrontEnd.Machine->run(Request), Request), Expected) << Query;
  }
}

/// What each sequence of choices gives.
inline std::multiset<std::string> allRuns(const std::string &File, const std::string &Query) {
  const std::shared_ptr<const Program> Source = load(File);
  RunRequest Request = requestOf(Query);
  std::vector<uint32_t> &Taken = Request.Choices.Taken;
  std::multiset<std::string> All;
  do {
    const Run Ran = Source->FrontEnd.Machine->run(Request);
    All.insert(shown(Ran, Request));
    Taken.resize(Ran.Choices.size());
    while (!Taken.empty() && ++Taken.back() == Ran.Choices[Taken.size() - 1].Alternatives)
      Taken.pop_back();
  } while (!Taken.empty());
  return All;
}

} // namespace chrconf::prolog
