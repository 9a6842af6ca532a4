// The wording of chr-example.

#include "report/checks/RunNotes.h"

namespace chrconf::report {

static std::string complaint(const Narrator &Say, const ExampleFault &Broken) {
  const std::string Goal = Broken.Culprit ? Say.Code.goals({Broken.Culprit}) : "";
  switch (Broken.Form) {
  case ExampleFault::Kind::OtherResult:
    return Broken.Run.Answers.empty() ? "fails" : "does not give the result that it states";
  case ExampleFault::Kind::Endless:
    return "never ends";
  case ExampleFault::Kind::Error:
    return "ends in an error" + (Goal.empty() ? "" : ", at: " + Goal);
  case ExampleFault::Kind::NotRun:
    break;
  }
  if (!Goal.empty())
    return "was not checked, since this goal cannot be run here: " + Goal;
  return "did not end within the limit 'max-states'" +
         (Broken.Run.Length == 0 ? "" : ", after " + counted(Broken.Run.Length, "step"));
}

void reportExamples(Collector &Out) {
  const Narrator &Say = Out.Say;
  const std::vector<ExampleFault> &All = runFindingsOf(Out.Analysis).Examples;
  for (const ExampleFault &Broken : All) {
    const Example &Stated = Out.Source.Declared.Examples[Broken.Example];
    Finding &Found = Out.add(Check::Example, Say.known(Stated.Loc),
                             "the example " + quotedQuery(Say, Broken.Run.Query, "here") + " of " +
                                 Say.program() + " " + complaint(Say, Broken),
                             named(Out.Source.Label) + Say.Code.goals(Stated.Query));
    Found.RunIndex = &Broken - All.data();
    const auto Add = [&Found](std::string Text) {
      Found.Notes.push_back({Found.Loc, std::move(Text)});
    };
    // Nothing is known to be wrong with an example that cannot be run.
    if (Broken.Form == ExampleFault::Kind::NotRun && Broken.Culprit) {
      Found.Level = Out.Config.RequireProof ? Found.Level : Severity::Remark;
      continue;
    }
    if (Broken.Form == ExampleFault::Kind::OtherResult && !Broken.Run.Answers.empty())
      Add("it gives: " + resultText(Say, Broken.Run));
    if (!Broken.Missing.empty())
      Add("expected, but missing: " + Say.Code.goals(Broken.Missing));
    if (!Broken.Unexpected.empty())
      Add("not expected: " + Say.Code.goals(Broken.Unexpected));
    if (Broken.Run.Length == 0 && Broken.Form == ExampleFault::Kind::OtherResult)
      Add("no rule fires");
    noteFirings(Out, Found, Broken.Run, 0, "its steps: ");
    addFlow(Out, Found, "the example", Broken.Run);
  }
}

} // namespace chrconf::report
