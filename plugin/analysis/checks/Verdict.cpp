// The checks whose analysis is a part of the confluence verdict.

#include "analysis/ProgramAnalysis.h"

namespace chrconf {

void noFurtherAnalysis(ProgramAnalysis & /*Subject*/, Result & /*Out*/) {}

void findBrokenInvariants(ProgramAnalysis &Subject, Result &Out) {
  Out.Faults.insert(Out.Faults.end(), Subject.BrokenInvariants.begin(),
                    Subject.BrokenInvariants.end());
}

} // namespace chrconf
