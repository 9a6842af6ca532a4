// The wording of chr-loop.

#include "report/checks/Collector.h"

namespace chrconf::report {

void reportLoops(Collector &Out) {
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
