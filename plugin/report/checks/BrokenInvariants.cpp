// The wording of chr-invariant.

#include "report/checks/Collector.h"

namespace chrconf::report {

void reportBrokenInvariants(Collector &Out) {
  const Narrator &Say = Out.Say;
  for (const Fault &Broken : Out.Analysis.faultsOf(Check::Invariant)) {
    const Invariant &Declared = Out.Source.Declared.Invariants[Broken.Invariant.value()];
    const std::string Pattern = Say.Code.invariant(Declared);
    const auto &[Query, Steps] = Broken.Witnesses.at(0);
    Finding &Found = Out.add(Broken, "can break a declared invariant");
    Found.Identity += Pattern;
    Found.Notes.push_back(
        {Say.known(Declared.Loc),
         "the invariant is here: " +
             (Out.Source.Language == Syntax::Cxx ? Pattern : "never(" + Pattern + ")")});
    Found.Notes.push_back(
        {Found.Loc, "this query satisfies every invariant: " + Say.Code.goals(Query)});
    Out.steps(Found, Found.Loc, Steps, "but ", false);
    Found.Notes.push_back({Found.Loc, "mend the rule, or, if no real store looks like the query, "
                                      "forbid it with a further invariant"});
    Out.flow(Found, "the step that breaks the invariant", Query, Steps);
  }
}

} // namespace chrconf::report
