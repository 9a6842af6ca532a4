// Lists what a proof takes on trust.
#pragma once

#include "analysis/ConfluenceResult.h"
#include "analysis/Context.h"

namespace chrconf {

/// \p Found must hold a proof.
std::vector<Assumption> assumptionsOf(const ConfluenceResult &Found, const Context &Ctx);

/// What reasoning about the values of \p Expressions takes on trust: that nothing overflows, and
/// that functions are pure.
std::vector<Assumption> assumptionsOf(const Terms &Expressions, const Program &Source);

} // namespace chrconf
