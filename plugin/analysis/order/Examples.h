// Compares a run with what an example says of it.
#pragma once

#include "analysis/order/Trials.h"

namespace chrconf {

/// Whether \p Done has an answer that is as \p Stated expects, or fails as it expects.
bool givesExpected(const Example &Stated, const Run &Done, Context &Ctx);

/// Runs the example with the index \p Index on all that is left of the budget. None if it holds.
std::optional<ExampleFault> checkExample(uint32_t Index, Trials &Runs);

} // namespace chrconf
