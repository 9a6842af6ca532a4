// The wording of chr-dead-rule.

#include "report/checks/Collector.h"

#include <algorithm>

namespace chrconf::report {

static Finding &reportUnsatisfiable(Collector &Out, const Fault &Dead) {
  Finding &Found = Out.add(Dead, "can never fire: its guard is unsatisfiable");
  Found.Notes.push_back({Found.Loc, "no atoms that match its heads make this true: " +
                                        Out.Say.Code.guard(Out.Source.Rules[Dead.Rule].Guard)});
  return Found;
}

static Finding &reportShadowed(Collector &Out, const Fault &Dead) {
  const Narrator &Say = Out.Say;
  const bool Alone = Dead.Causes.size() == 1;
  Finding &Found = Out.add(Dead, "can never fire: an earlier rule always takes its atoms");
  Found.Notes.push_back(
      {Say.place(Dead.Causes[0]),
       Say.rules(Dead.Causes) +
           (Alone ? " is tried first, and applies" : " are tried first, and one of them applies") +
           " wherever " + Say.rule(Dead.Rule) + " would"});
  Found.Notes.push_back(
      {Found.Loc, "move this rule before " + Say.rule(Dead.Causes[0]) + ", narrow the guard of " +
                      (Alone ? "that rule" : "one of those") + ", or delete this one"});
  return Found;
}

void reportDeadRules(Collector &Out) {
  for (const Fault &Dead : Out.Analysis.faultsOf(Check::DeadRule)) {
    // An intended conflict means that the order of the two rules is not meant to decide.
    if (std::any_of(Dead.Causes.begin(), Dead.Causes.end(),
                    [&](RuleId Earlier) { return Out.Source.allowsConflict(Earlier, Dead.Rule); }))
      continue;
    Out.assumptions(
        Dead.Causes.empty() ? reportUnsatisfiable(Out, Dead) : reportShadowed(Out, Dead), Dead);
  }
}

} // namespace chrconf::report
