#include "report/checks/Collector.h"

#include <algorithm>

namespace chrconf::report {

Collector::Collector(const Program &Source, const Result &Analysis, const Options &Config)
    : Source(Source), Analysis(Analysis), Config(Config),
      Say(Source, Analysis, Config.Analysis, Config.Explain ? 4000 : 1000) {}

Finding &Collector::add(Check Id, const Location &Loc, std::string Message,
                        const std::string &About) {
  return Findings.emplace_back(Finding{.Id = Id,
                                       .Level = Config.Werror ? Severity::Error : Severity::Warning,
                                       .Loc = Loc,
                                       .Message = std::move(Message),
                                       .Identity = describe(Id).Label + About});
}

Finding &Collector::add(const Fault &At, const std::string &Predicate) {
  const bool InProgram = describe(At.Id).About == Topic::RuleInProgram;
  return add(At.Id, Say.place(At.Rule),
             Say.rules({At.Rule}) + " of " + Say.program() + " " + Predicate,
             (InProgram ? named(Source.Label) : "") + Say.identity(At.Rule));
}

void Collector::steps(Finding &Found, const Location &Loc, std::span<const Step> Steps,
                      const std::string &Lead, bool Ends) const {
  const size_t Most = Config.Explain ? 64 : 6;
  for (size_t I = 0; I < Steps.size(); ++I) {
    if (Steps.size() > Most && I == Most - 2) {
      std::vector<RuleId> Used;
      for (; I + 1 < Steps.size(); ++I)
        if (std::find(Used.begin(), Used.end(), Steps[I].Rule) == Used.end())
          Used.push_back(Steps[I].Rule);
      Found.Notes.push_back(
          {Loc, "  then " + counted(I - (Most - 2), "more step") + ", by " + Say.rules(Used)});
    }
    Found.Notes.push_back(
        {Loc, (I == 0 ? Lead : "  then ") + Say.rule(Steps[I].Rule) +
                  (Ends && I + 1 == Steps.size() ? " gives the result: " : " gives: ") +
                  Say.state(Steps[I].After)});
  }
}

void Collector::flow(Finding &Found, std::string Title, const Terms &Query,
                     const Derivation &Steps) const {
  constexpr size_t Most = 200;
  CodeFlow &Path = Found.Flows.emplace_back(CodeFlow{std::move(Title)});
  Path.Steps.push_back({Source.Loc, "query: " + Say.Code.goals(Query)});
  for (size_t I = 0; I < Steps.size(); ++I) {
    std::string Skipped;
    if (I == Most && I + 1 < Steps.size()) {
      Skipped = "after " + counted(Steps.size() - 1 - I, "more step") + ", ";
      I = Steps.size() - 1;
    }
    Path.Steps.push_back({Say.place(Steps[I].Rule), Skipped + Say.rules({Steps[I].Rule}) +
                                                        " gives: " + Say.state(Steps[I].After)});
  }
}

void Collector::peak(Finding &Found, const Diagram &D, const std::string &Lead) const {
  const Location Loc = Say.place(std::max(D.First, D.Second));
  Found.Notes.push_back(
      {Loc, Lead + Say.pair(D.First, D.Second) + " overlap in: " + Say.state(D.Ancestor)});
  steps(Found, Loc, D.Left, "  one way, ", false);
  steps(Found, Loc, D.Right, "  the other way, ", false);
}

void Collector::assumptions(Finding &Found, const Fault &At) const {
  for (const Assumption &A : At.Assumptions)
    Found.Notes.push_back(
        {Found.Loc, "assuming that " + Say.assumption(A).Message +
                        (A.Form == Assumption::Kind::NoSignedOverflow
                             ? "; in the engine, a result that does not fit wraps round"
                             : "")});
}

std::string Collector::difference(const std::pair<MarkedGoals, MarkedGoals> &Results) const {
  std::vector<std::string> Sides;
  size_t Common = 0;
  for (const bool First : {true, false}) {
    Terms Only;
    for (const MarkedGoal &P : First ? Results.first : Results.second) {
      if (P.Differs)
        Only.push_back(P.Goal);
      else
        ++Common;
    }
    if (!Only.empty())
      Sides.push_back((First ? "the first has " : "the second has ") + Say.Code.goals(Only));
  }
  return Common == 0 || Sides.empty() ? "" : "beyond what they share, " + listed(Sides);
}

static void makePrintable(std::vector<Note> &Notes) {
  for (Note &N : Notes)
    N.Message = printable(N.Message);
}

std::vector<Finding> Collector::finish() && {
  std::erase_if(Findings, [this](const Finding &Found) { return !Config.enables(Found.Id); });

  std::vector<Finding *> Order;
  for (Finding &Found : Findings) {
    Found.Message = printable(Found.Message);
    makePrintable(Found.Notes);
    if (Found.Conflicting) {
      makePrintable(Found.Conflicting->IfFirst);
      makePrintable(Found.Conflicting->IfLast);
    }
    for (CodeFlow &Path : Found.Flows) {
      Path.Title = printable(Path.Title);
      makePrintable(Path.Steps);
    }
    Order.push_back(&Found);
  }
  // Comparing addresses last keeps findings at one place in the order in which they were added.
  std::sort(Order.begin(), Order.end(), [](Finding *A, Finding *B) {
    return std::tie(A->Loc.File, A->Loc.Line, A->Loc.Column, A) <
           std::tie(B->Loc.File, B->Loc.Line, B->Loc.Column, B);
  });
  std::vector<Finding> Sorted;
  for (Finding *Found : Order)
    Sorted.push_back(std::move(*Found));
  return Sorted;
}

std::vector<Finding> findingsOf(const Program &Source, const Result &Analysis,
                                const Options &Config) {
  using Wording = void (*)(Collector &);
  constexpr Wording Wordings[] = {
#define CHECK(Id, Label, About, Analysis, Share, Wording, ...) Wording,
#include "ir/Checks.def"
      reportVerdict, reportTrace};
  Collector Out(Source, Analysis, Config);
  for (const Wording &Next : Wordings)
    // Checks may share a wording function, which then runs only once.
    if (std::find(std::begin(Wordings), &Next, Next) == &Next)
      Next(Out);
  return std::move(Out).finish();
}

} // namespace chrconf::report
