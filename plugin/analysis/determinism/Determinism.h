// Proves that all runs of alike queries that end, end alike.
#pragma once

#include "analysis/Context.h"
#include "ir/Determinism.h"

namespace chrconf {

/// It spends from the budget of \p Ctx, and does not throw when that runs out.
Determinism proveDeterminism(Context &Ctx, const InputSet &Inputs);

} // namespace chrconf
