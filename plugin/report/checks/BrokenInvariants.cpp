// The wording of chr-invariant.

#include "report/checks/RunNotes.h"

namespace chrconf::report {

static Finding &reportBroken(Collector &Out, RuleId Breaker, uint32_t Index) {
  const Invariant &Declared = Out.Source.Declared.Invariants[Index];
  const std::string Pattern = Out.Say.Code.invariant(Declared);
  Finding &Found = Out.add({Check::Invariant, Breaker}, "can break a declared invariant");
  Found.Identity += Pattern;
  Found.Notes.push_back(
      {Out.Say.known(Declared.Loc),
       "the invariant is here: " +
           (Out.Source.Language == Syntax::Cxx ? Pattern : "never(" + Pattern + ")")});
  return Found;
}

static void reportBreach(Collector &Out, const InvariantBreach &Breach) {
  Finding &Found = reportBroken(Out, Breach.Rule, Breach.Invariant);
  Found.Notes.push_back(
      {Found.Loc, "this query satisfies every invariant: " + Out.Say.Code.goals(Breach.Run.Query)});
  Found.Notes.push_back({Found.Loc, "but it gives: " + resultText(Out.Say, Breach.Run)});
  addFlow(Out, Found, "the run that breaks the invariant", Breach.Run);
}

void reportBrokenInvariants(Collector &Out) {
  const Narrator &Say = Out.Say;
  if (const std::optional<InOrderResult> &Checked = runFindingsOf(Out.Analysis).InOrder)
    for (const InvariantBreach &Breach : Checked->Breaches)
      reportBreach(Out, Breach);
  for (const Fault &Broken : Out.Analysis.faultsOf(Check::Invariant)) {
    const auto &[Query, Steps] = Broken.Witnesses.at(0);
    Finding &Found = reportBroken(Out, Broken.Rule, Broken.Invariant.value());
    Found.Notes.push_back(
        {Found.Loc, "this query satisfies every invariant: " + Say.Code.goals(Query)});
    Out.steps(Found, Found.Loc, Steps, "but ", false);
    Found.Notes.push_back({Found.Loc, "mend the rule, or, if no real store looks like the query, "
                                      "forbid it with a further invariant"});
    Out.flow(Found, "the step that breaks the invariant", Query, Steps);
  }
}

} // namespace chrconf::report
