// chr-history: the verdict when each propagation fires once for each tuple of atoms.

#include "analysis/history/History.h"
#include "analysis/ProgramAnalysis.h"

namespace chrconf {

/// Two final states that are reached without propagation are final under a history too.
static bool holdsWithHistory(const Conflict &C, const Program &Source) {
  const auto Propagates = [&](const Step &Taken) {
    return Source.Rules[Taken.Rule].isPropagation();
  };
  return C.Why == Conflict::Evidence::FinalStates &&
         std::none_of(C.Left.begin(), C.Left.end(), Propagates) &&
         std::none_of(C.Right.begin(), C.Right.end(), Propagates);
}

void checkHistory(ProgramAnalysis &Analysis, Result &Out) {
  Context &Ctx = Analysis.Ctx;
  if (!Ctx.Source.hasPropagation() || (Analysis.FromRuns.InOrder && !Ctx.Config.AlwaysConfluence))
    return;
  Ctx.attempt(Ctx.WorkShares.rest("search"), [&] {
    if (Out.Proved && survivesHistory(*Out.Proved, Ctx))
      Out.History = Verdict::Confluent;
    else
      Out.HistoryConflicts = findHistoryConflicts(Ctx, Analysis.Refute);
  });
  for (const Conflict &C : Out.Conflicts)
    if (Out.HistoryConflicts.empty() && holdsWithHistory(C, Ctx.Source))
      Out.HistoryConflicts = {C};
  if (!Out.HistoryConflicts.empty())
    Out.History = Verdict::NotConfluent;
}

} // namespace chrconf
