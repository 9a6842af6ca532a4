// Proves that a choice does not matter because the run goes on to fire all that it passed over.
//
// From one occurrence to a later one, an active atom and the atoms that its bodies add fire some
// set of rules. If no atom that is then on the stack has one of those rules ahead of it, the
// segment ends with no match left. It is a `Stretch`, and it is enough that those rules have one
// result.
#pragma once

#include "analysis/determinism/Knowledge.h"

namespace chrconf::determinism {

struct SegmentProof {
  Segment Part;
  RuleIds Rules;
  std::vector<Assumption> Assumptions;
};

/// A segment from \p First that has one result, or else why none was found, if that is known.
std::variant<SegmentProof, std::optional<Stop>> proveSegment(OccurrenceId First, Knowledge &Known);

} // namespace chrconf::determinism
