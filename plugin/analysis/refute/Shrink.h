// Makes the numbers of a counterexample small.
#pragma once

#include "analysis/state/State.h"

#include <functional>

namespace chrconf {

/// Gives each integer of \p Query in turn the simplest value with which \p StillFails.
void shrink(State Query, const std::function<bool(const State &)> &StillFails);

} // namespace chrconf
