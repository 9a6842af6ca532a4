// Names what kept a peak from closing.
#pragma once

#include "analysis/proof/Cases.h"

namespace chrconf {

/// Why \p Open was not closed, where a proof by the criterion \p Allowed was sought.
Obstacle obstacleFor(const Case &Open, Context &Ctx, Criterion Allowed);

} // namespace chrconf
