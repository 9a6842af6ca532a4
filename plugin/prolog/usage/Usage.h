// How a file's exports, directives, clauses and comments use its constraints.
#pragma once

#include "prolog/lower/WrittenRule.h"
#include "prolog/usage/CallGraph.h"

namespace chrconf::prolog {

/// \p Lowered has a rule for each of \p Rules.
Usage usageOf(const ConsultedFile &File, const CallGraph &Graph,
              const std::vector<WrittenRule> &Rules, const Program &Lowered);

/// The conjuncts of \p Goal as a run takes them: an `=` is a `Same`, and `true` is left out.
Terms queryOf(const Term &Goal, const Database &Code);

} // namespace chrconf::prolog
