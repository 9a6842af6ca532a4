// Runs queries of one Prolog file, with its rules as they are written.
#pragma once

#include "ir/Program.h"
#include "ir/Run.h"
#include "prolog/solve/WrittenProgram.h"

namespace chrconf::prolog {

/// It does no work before its first run. It keeps the rules and the evaluator of \p Lowered, to
/// prove that a run is endless.
std::shared_ptr<const Runner> makeRunner(std::shared_ptr<const WrittenProgram> Written,
                                         const Program &Lowered);

} // namespace chrconf::prolog
