// The wording of chr-loop.

#include "report/checks/RunNotes.h"

#include <algorithm>

namespace chrconf::report {

static bool mayOverflow(const std::vector<RuleId> &Cycle, const Program &Source) {
  const auto Overflows = [](const Term &T) {
    return (T.has(OpTrait::Overflows) || T.is(Op::Call)) && T.domain().is(TypeKind::Integer) &&
           T.domain().Signed && T.domain().Bits != 0;
  };
  return std::any_of(Cycle.begin(), Cycle.end(), [&](RuleId Id) {
    return anySubterm(Term::compound({}, Source.Rules[Id].Body), Overflows);
  });
}

static void reportEndlessRun(Collector &Out, const EndlessRun &Loop, size_t Index) {
  const Narrator &Say = Out.Say;
  std::string Identity = named(Out.Source.Label);
  for (const RuleId Id : Loop.Rules)
    Identity += Say.identity(Id);
  Finding &Found =
      Out.add(Check::Loop, Say.place(Loop.Rules.front()),
              quotedQuery(Say, Loop.Run.Query) + " never ends: " + Say.rules(Loop.Rules) + " of " +
                  Say.program() + (Loop.Rules.size() == 1 ? " fires" : " fire") + " for ever",
              Identity);
  Found.RunIndex = Index;
  noteLongQuery(Out, Found, Loop.Run.Query);
  noteFirings(Out, Found, Loop.Run, Loop.CycleStart,
              Loop.CycleStart == 0 ? "" : "after " + counted(Loop.CycleStart, "step") + ", ");
  Found.Notes.push_back(
      {Found.Loc, Loop.Grows
                      ? "  and so on, with more atoms or other values, none of which can stop it"
                      : "  and the run is then where it was before"});
  if (Loop.Grows && mayOverflow(Loop.Rules, Out.Source))
    Out.assumptions(Found, {.Assumptions = {{Assumption::Kind::NoSignedOverflow}}});
  noteRemedies(Out, Found, Loop.Remedies);
  addFlow(Out, Found, "the loop", Loop.Run);
}

void reportLoops(Collector &Out) {
  if (const std::optional<InOrderResult> &Checked = runFindingsOf(Out.Analysis).InOrder)
    for (size_t I = 0; I < Checked->Loops.size(); ++I)
      reportEndlessRun(Out, Checked->Loops[I], I);
  for (const Fault &Loop : Out.Analysis.faultsOf(Check::Loop)) {
    const auto &[Query, Steps] = Loop.Witnesses.at(0);
    Finding &Found = Out.add(Loop, "fires for ever on its own result, in every order of execution");
    Found.Notes.push_back({Found.Loc, "query: " + Out.Say.Code.goals(Query)});
    Out.steps(Found, Found.Loc, Steps, "", false);
    Found.Notes.push_back(
        {Found.Loc, "the rule then applies again; add a guard that its own result does not pass"});
    Out.assumptions(Found, Loop);
    Out.flow(Found, "the loop", Query, Steps);
  }
}

} // namespace chrconf::report
