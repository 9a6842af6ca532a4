// Runs queries of one Prolog file, with its rules as they are written.
#pragma once

#include "ir/Run.h"
#include "prolog/solve/WrittenProgram.h"

namespace chrconf::prolog {

/// It does no work before its first run.
std::shared_ptr<const Runner> makeRunner(std::shared_ptr<const WrittenProgram> Written);

} // namespace chrconf::prolog
