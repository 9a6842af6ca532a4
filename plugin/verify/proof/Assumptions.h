// Checks that a proof lists every assumption that the built-in theory makes about its rules.
#pragma once

#include "verify/proof/Diagrams.h"

namespace chrconf::verify {

/// Checks that \p Listed has all that the meaning of \p Rules and of \p Assumed depends on.
void checkAssumptions(Session &Run, const RuleSet &Rules, const InvariantIndexes &Assumed,
                      const std::vector<Assumption> &Listed);

/// Its name in a proof file, and what it is about.
std::string describe(const Assumption &A);

} // namespace chrconf::verify
