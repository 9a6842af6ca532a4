// Finds the uses of CHR that SWI-Prolog refuses, or that do not mean what they seem to.
#pragma once

#include "prolog/lower/WrittenRule.h"
#include "prolog/usage/CallGraph.h"

namespace chrconf::prolog {

/// Only certain ones, in the order of \p Rules, and at most a few hundred.
std::vector<Misuse> misusesIn(const ConsultedFile &File, const CallGraph &Graph,
                              const std::vector<WrittenRule> &Rules);

} // namespace chrconf::prolog
