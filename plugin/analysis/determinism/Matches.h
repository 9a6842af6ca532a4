// Whether it matters which match an active atom takes at one occurrence.
#pragma once

#include "analysis/determinism/Knowledge.h"

namespace chrconf::determinism {

enum class Matches : uint8_t {
  AtMostOne,
  SameOutcome, ///< Each removes the active atom and equal partners, and runs the same body.
  MayDiffer,
};

/// \p At must be able to fire.
Matches compareMatches(OccurrenceId At, Knowledge &Known);

/// Whether the rest of a run can tell equal atoms of \p Id apart: one may be on the stack, or in
/// the history or the list of candidates of a rule that is not done. The rules \p Except will be
/// done by then.
bool hasIdentity(SymbolId Id, const Scene &Around, const IndexSet &Except, Knowledge &Known);

} // namespace chrconf::determinism
