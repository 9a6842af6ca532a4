// The verdict of a program that is checked in order, unless a warning already tells it.

#include "report/checks/RunNotes.h"
#include "report/words/Determinism.h"
#include "report/words/Views.h"

#include <algorithm>

namespace chrconf::report {

static void noteInputs(const Collector &Out, Finding &Found, const InOrderResult &Checked) {
  using Origin = InOrderResult::Origin;
  const char *const From = Checked.InputsFrom == Origin::Declared   ? "as declared"
                           : Checked.InputsFrom == Origin::Exported ? "from the module's exports"
                                                                    : "as inferred";
  Found.Notes.push_back(
      {Found.Loc, "its inputs, " + std::string(From) + ": " + inputsText(Out.Say, Checked.Inputs)});
}

static void noteRuns(const Collector &Out, Finding &Found, const InOrderResult &Checked) {
  constexpr size_t MaxGoals = 3;
  const std::vector<RuleId> Unfired = unfiredRules(Out.Source, Checked);
  if (!Unfired.empty())
    Found.Notes.push_back({Out.Say.place(Unfired[0]), "no run fired " + Out.Say.rules(Unfired)});
  for (size_t I = 0; I < std::min(Checked.Unrun.size(), MaxGoals); ++I) {
    const auto &[Goal, Where, Runs] = Checked.Unrun[I];
    Found.Notes.push_back({Where ? Out.Say.place(*Where) : Found.Loc,
                           counted(Runs, "run") + " stopped at a goal that cannot be run here: " +
                               Out.Say.Code.goals({Goal})});
  }
}

static void reportDeterministic(Collector &Out, const InOrderResult &Checked) {
  const bool Loops = !Checked.Loops.empty() || !Out.Analysis.faultsOf(Check::Loop).empty();
  Finding &Found =
      Out.add(Check::Order, Out.Source.Loc,
              Out.Say.program() + " is deterministic (" + methodPhrase(Checked.Argument) + ")" +
                  (Loops ? " where it ends, but some queries never end" : ""),
              named(Out.Source.Label));
  Found.Level = Severity::Remark;
  noteInputs(Out, Found, Checked);
  for (const Note &Next : assumptionNotes(Out.Say, Checked.Argument))
    Found.Notes.push_back({Next.Loc, "assuming that " + Next.Message});
  const std::vector<Note> Steps = argumentNotes(Out.Say, Checked.Argument);
  const size_t Shown = std::min<size_t>(Steps.size(), Out.Config.Explain ? 200 : 6);
  Found.Notes.insert(Found.Notes.end(), Steps.begin(),
                     Steps.begin() + static_cast<ptrdiff_t>(Shown));
  if (Steps.size() > Shown)
    Found.Notes.push_back(
        {Found.Loc, counted(Steps.size() - Shown, "more part") + " of the proof not shown"});
}

/// Why there is no proof.
static ObstacleText obstacleOf(const Collector &Out, const InOrderResult &Checked) {
  if (!Out.Source.Gaps.empty() ||
      (Checked.Runs == 0 && Checked.Inputs.empty() && !Out.Analysis.Obstacles.empty()))
    return Out.Say.obstacle(Out.Analysis.Obstacles.front());
  if (Checked.Witnesses.empty())
    return obstacleText(Out.Say, Checked.Argument);
  return {Out.Say.place(Checked.Witnesses[0].Rules.back()),
          "the order of a list in its result depends on " +
              Out.Say.rules(Checked.Witnesses[0].Rules),
          "sort the list, if its order matters"};
}

static void reportUnknown(Collector &Out, const InOrderResult &Checked) {
  const bool Warns = Out.Config.RequireProof && Out.Config.enables(Check::Unproven);
  if (!Warns && !Out.Config.Remarks && !Out.Config.Explain)
    return;
  const ObstacleText Stopped = obstacleOf(Out, Checked);
  const size_t Rules = Out.Source.Rules.size();
  const std::string Share = Checked.Fired.size() == Rules ? "every rule"
                                                          : std::to_string(Checked.Fired.size()) +
                                                                " of its " + counted(Rules, "rule");
  const std::string Tried = Checked.Runs == 0 ? "no query could be run"
                                              : counted(Checked.Runs, "run") + " that fired " +
                                                    Share + " showed no conflict";
  Finding &Found = Out.add(Warns ? Check::Unproven : Check::Order, Out.Source.Loc,
                           Out.Say.program() + " could not be proved deterministic; " + Tried,
                           named(Out.Source.Label));
  Found.Level = Warns ? Found.Level : Severity::Remark;
  if (Out.Source.Gaps.empty() || Checked.Runs > 0) {
    noteInputs(Out, Found, Checked);
    noteRuns(Out, Found, Checked);
  }
  Found.Notes.push_back({Stopped.Loc, "there is no proof, since " + Stopped.Reason});
  if (!Stopped.Advice.empty())
    Found.Notes.push_back({Stopped.Loc, Stopped.Advice});
}

static void reportDependent(Collector &Out, const InOrderResult &Checked) {
  std::vector<std::string> Intended;
  bool AllIntended = true;
  for (const OrderWitness &Witness : Checked.Witnesses) {
    if (isAllowed(Out.Source, Witness))
      Intended.push_back(Out.Say.rules(Witness.Rules));
    else
      AllIntended &= Witness.OnlyListOrder;
  }
  Finding &Found =
      Out.add(Check::Order, Out.Source.Loc,
              Out.Say.program() + " is order-dependent" +
                  (AllIntended ? ", but in " + counted(Checked.Runs, "run") +
                                     " only as intended, at " + listed(Intended, "and at")
                               : ""),
              named(Out.Source.Label));
  Found.Level = Severity::Remark;
  noteInputs(Out, Found, Checked);
  noteRuns(Out, Found, Checked);
}

void reportOrderVerdict(Collector &Out, const InOrderResult &Checked) {
  if (Checked.Outcome == OrderVerdict::Unknown)
    return reportUnknown(Out, Checked);
  if (!Out.Config.Remarks && !Out.Config.Explain)
    return;
  if (Checked.Outcome == OrderVerdict::Deterministic)
    reportDeterministic(Out, Checked);
  else
    reportDependent(Out, Checked);
}

} // namespace chrconf::report
