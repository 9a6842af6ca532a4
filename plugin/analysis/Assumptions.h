// Lists the assumptions that a proof depends on.
#pragma once

#include "analysis/ConfluenceResult.h"
#include "analysis/Context.h"

namespace chrconf {

/// The assumptions of the proof in \p Found, which must have one.
std::vector<Assumption> assumptionsOf(const ConfluenceResult &Found, const Context &Ctx);

/// The assumptions behind reasoning about the values of \p Expressions: that nothing overflows, and
/// that functions are pure.
std::vector<Assumption> assumptionsOf(const Terms &Expressions, const Program &Source);

/// All the assumptions behind reasoning about \p Expressions, and about the constraints' types.
std::vector<Assumption> allAssumptionsOf(const Terms &Expressions, const Program &Source);

} // namespace chrconf
