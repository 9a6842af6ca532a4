// Recognises a program whose conflicts come from relying on the order of its rules.
#pragma once

#include "analysis/run/RuleApplier.h"

namespace chrconf {

/// The inputs to declare, if the conflicts in \p Found mostly vanish once a query holds only those
/// and the rules are tried in order, and some of them do not look like accidents.
std::optional<InputSet> relianceOnOrder(RuleApplier &Applier, const Result &Found);

} // namespace chrconf
