// The remarks of the options `remarks` and `explain`.

#include "report/checks/RunNotes.h"
#include "report/checks/Unproven.h"
#include "report/words/Views.h"

#include <algorithm>

namespace chrconf::report {

static void notePeaks(const Collector &Out, Finding &Found) {
  constexpr size_t Most = 200;
  const std::vector<const Diagram *> All = diagramsOf(Out.Analysis);
  for (size_t I = 0; I < std::min(All.size(), Most); ++I) {
    const Diagram &D = *All[I];
    constexpr const char *Closures[] = {"joined", "excluded by an invariant", "not joined"};
    Out.peak(Found, D,
             "peak " + std::to_string(I + 1) + " of " + std::to_string(All.size()) + ", " +
                 Closures[static_cast<size_t>(D.How)] + ": ");
  }
  if (All.size() > Most)
    Found.Notes.push_back({Out.Source.Loc, counted(All.size() - Most, "more peak") +
                                               " not shown; 'chrconf --format=html' draws them"});
}

void reportVerdict(Collector &Out) {
  const RunFindings &FromRuns = runFindingsOf(Out.Analysis);
  if (FromRuns.InOrder)
    return reportOrderVerdict(Out, *FromRuns.InOrder);
  if (!Out.Config.Remarks && !Out.Config.Explain)
    return;
  std::vector<std::string> Intended;
  for (const Conflict &C : ordered(Out.Analysis.Conflicts))
    if (Out.Source.allowsConflict(C.First, C.Second))
      Intended.push_back(Out.Say.pair(C.First, C.Second));
  const bool Proved = Out.Analysis.Outcome == Verdict::Confluent && Out.Analysis.Proved;
  const bool Silent = allConflictsIntended(Out) && openObstacles(Out).empty();
  const size_t Peaks = diagramsOf(Out.Analysis).size();

  std::string Headline = Out.Say.program();
  if (Proved)
    Headline += " is confluent (" + std::string(criterionPhrase(Out.Analysis.Proved->By)) + ")" +
                Out.Say.conclusion();
  else if (Silent && !Intended.empty())
    Headline += " has only intended conflicts, between " + listed(Intended, "and between");
  else if (Silent)
    Headline += " is undecided only where 'allow_conflict' allows a conflict";
  else if (Out.Config.Explain && Peaks != 0)
    Headline += " has " + counted(Peaks, "critical peak") + " that the analysis looked at";
  else
    return;
  if (FromRuns.KnownLoop)
    Headline += "; some queries never end";
  Finding &Found = Out.add(Check::Confluence, Out.Source.Loc, Headline, named(Out.Source.Label));
  Found.Level = Severity::Remark;
  if (const std::optional<EndlessRun> &Loop = FromRuns.KnownLoop) {
    Found.Notes.push_back({Out.Say.place(Loop->Rules.front()),
                           "in the order written, " + Out.Say.rules(Loop->Rules) +
                               (Loop->Rules.size() == 1 ? " fires" : " fire") +
                               " for ever on: " + Out.Say.Code.goals(Loop->Run.Query)});
    noteRemedies(Out, Found, Loop->Remedies);
  }

  for (size_t I = 0; Proved && I < Out.Analysis.Assumptions.size(); ++I) {
    const Note Text = Out.Say.assumption(Out.Analysis.Assumptions[I]);
    Found.Notes.push_back({Text.Loc, "assuming that " + Text.Message});
  }
  const std::vector<std::string> Argument = Out.Say.argument(Out.Config.Explain);
  const size_t Most = Out.Config.Explain ? 200 : 6;
  for (size_t I = 0; I < std::min(Argument.size(), Most); ++I)
    Found.Notes.push_back({Out.Source.Loc, Argument[I]});
  if (Argument.size() > Most)
    Found.Notes.push_back(
        {Out.Source.Loc, counted(Argument.size() - Most, "more part") + " of the proof not shown"});
  if (Out.Config.Explain)
    notePeaks(Out, Found);
}

} // namespace chrconf::report
