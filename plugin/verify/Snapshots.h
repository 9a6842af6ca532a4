// A state as a proof file shows it, to compare with what the file says.
#pragma once

#include "ir/Result.h"

namespace chrconf::verify {

/// \p Values holds the value of each of \p Globals, and \p Conditions what is left unsolved.
Snapshot snapshotOf(const Terms &Atoms, const Terms &Globals, const Terms &Values,
                    const Terms &Conditions);

} // namespace chrconf::verify
