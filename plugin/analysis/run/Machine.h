// The machine that runs a program's queries with its rules in the order written.
#pragma once

#include "analysis/Context.h"
#include "ir/Run.h"

namespace chrconf {

/// The front end's own runner, or else one for the rules of \p Ctx, which must outlive it. A run
/// spends nothing from the budget of \p Ctx: the caller charges `Run::Work`.
std::shared_ptr<const Runner> runnerFor(Context &Ctx);

} // namespace chrconf
