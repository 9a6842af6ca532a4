// The order in which SWI-Prolog's optimising compiler joins a rule's heads.
//
// It seeks the order of least cost, where a head costs less the more of it is known. Ties are
// common, and its priority queue decides them, so that is a binomial heap here too. Its costs also
// depend on what its analyses make of each store; here they depend on the declared modes alone.
#pragma once

#include "prolog/solve/CompiledRules.h"

namespace chrconf::prolog {

/// Reorders \p Partners, which are indexes into \p Heads. \p Declared has the arguments of each
/// head. Once \p Fuel is spent, it leaves them as they are.
void optimizeJoin(const Terms &Heads, const std::vector<const DeclaredArguments *> &Declared,
                  uint32_t Active, std::vector<uint32_t> &Partners, uint64_t &Fuel);

} // namespace chrconf::prolog
