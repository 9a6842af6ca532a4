// Checks the conditions of the two theorems that proofs use: rule-decreasingness and modularity.
#pragma once

#include "verify/Session.h"

namespace chrconf::verify {

/// Checks that \p Argument shows the whole program confluent, and rests on no more than \p Listed.
void checkProof(Session &Run, const Proof &Argument, const std::vector<Assumption> &Listed);

} // namespace chrconf::verify
