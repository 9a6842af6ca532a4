// The order in which the engine seeks a rule's partners. It follows `join_planner`, in the DSL's
// compile/join.hpp.
#pragma once

#include "ir/Program.h"

namespace chrconf::engine {

/// Sorts \p Partners, the other heads of \p R, for an atom at the head \p Active. Bit `I` of the
/// result is set if the engine finds the `I`th of them through an index.
uint64_t orderJoin(const Rule &R, uint32_t Active, std::vector<uint32_t> &Partners,
                   const Program &Source);

} // namespace chrconf::engine
