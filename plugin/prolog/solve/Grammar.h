// Translates the rules of definite clause grammars.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// The goal that \p Body holds of the list \p From, less its tail \p To.
Term grammarGoal(const Term &Body, const Term &From, const Term &To,
                 const std::function<Term()> &Fresh);

/// The clause for `Head --> Body`.
PredicateClause grammarClause(const PredicateClause &Written);

} // namespace chrconf::prolog
