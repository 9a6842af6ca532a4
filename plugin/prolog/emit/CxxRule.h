// Turns one path through a Prolog rule, or an example, into one that the DSL accepts and that means
// the same.
#pragma once

#include "prolog/emit/CxxBranches.h"
#include "prolog/emit/CxxFile.h"

namespace chrconf::prolog {

/// The result uses the identifiers that \p File declares.
Rule toCxx(const Path &Source, const Program &Whole, CxxFile &File);
Example toCxx(const Example &Source, const Program &Whole, CxxFile &File);

} // namespace chrconf::prolog
