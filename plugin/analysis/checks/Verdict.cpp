// The checks whose analysis is a part of the confluence verdict.

#include "analysis/ProgramAnalysis.h"

namespace chrconf {

void noFurtherAnalysis(ProgramAnalysis & /*Analysis*/, Result & /*Out*/) {}

void findBrokenInvariants(ProgramAnalysis &Analysis, Result &Out) {
  // In order, only a run from the inputs counts, and the search has looked for one.
  if (Analysis.FromRuns.InOrder)
    return;
  Out.Faults.insert(Out.Faults.end(), Analysis.BrokenInvariants.begin(),
                    Analysis.BrokenInvariants.end());
}

} // namespace chrconf
