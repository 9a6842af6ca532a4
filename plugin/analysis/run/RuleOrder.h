// What follows for certain from an engine trying the rules in the order written.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// Whether \p Earlier takes an atom away before \p Later can fire, wherever it matches some of the
/// atoms of a match of \p Later. \p Index holds all rules.
bool preempts(const PreparedClause &Earlier, const PreparedClause &Later, const Context &Ctx,
              const RuleIndex &Index);

} // namespace chrconf
