// Decides the confluence of a whole program: splits it into parts that share no constraint, and
// checks each by its modules or else by its peaks.
#pragma once

#include "analysis/Modularity.h"
#include "analysis/refute/Refuter.h"

namespace chrconf {

/// The invariants of \p Ctx must have been checked. The result holds a proof, a conflict or an
/// obstacle. Without \p ResultOf, modules are ignored.
ConfluenceResult checkConfluence(Context &Ctx, Refuter &Refute, Criterion Allowed,
                                 const ModuleResults &ResultOf);

} // namespace chrconf
