// What a proof takes from the built-in theory on trust, and whether it says so.
#pragma once

#include "verify/proof/Diagrams.h"

namespace chrconf::verify {

/// Checks that \p Listed has all that the meaning of \p Rules and of \p Kept depends on.
void checkAssumptions(Session &Run, const RuleSet &Rules, const InvariantIndexes &Kept,
                      const std::vector<Assumption> &Listed);

/// Its name in a proof file, and what it is about.
std::string describe(const Assumption &A);

} // namespace chrconf::verify
