// Proposes ways out of an order dependence or a loop, and keeps those that running confirms.
#pragma once

#include "analysis/order/Cause.h"
#include "analysis/order/Explorer.h"

namespace chrconf {

/// A key that \p Split's query breaks, under which its cause no longer shows. The author's own
/// queries keep it, and every rule that could fire still can.
std::optional<Key> keyAgainst(const Divergence &Split, const Signature &Cause, Explorer &Search);

/// Facts to declare as commands, and a rule to move, where either ends the cause. If it \p HasKey
/// already, only facts that are used like events are offered.
std::vector<Remedy> otherRemedies(const Divergence &Split, const Signature &Cause, bool HasKey,
                                  Explorer &Search);

/// A move of a rule after which \p Query, which loops through \p Cycle, ends.
std::optional<Remedy> moveThatEnds(const Terms &Query, const RuleIds &Cycle, Explorer &Search);

} // namespace chrconf
