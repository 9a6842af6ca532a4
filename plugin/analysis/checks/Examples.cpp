#include "analysis/ProgramAnalysis.h"

namespace chrconf {

void runExamples(ProgramAnalysis & /*Analysis*/, Result & /*Out*/) {}

} // namespace chrconf
