// Lists what a proof takes on trust.
#pragma once

#include "analysis/Context.h"
#include "analysis/Findings.h"

namespace chrconf {

/// \p Found must hold a proof.
std::vector<Assumption> assumptionsOf(const Findings &Found, const Context &Ctx);

} // namespace chrconf
