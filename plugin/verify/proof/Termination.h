// Checks a lexicographic termination argument. `Measure` defines its levels.
#pragma once

#include "verify/proof/Diagrams.h"

namespace chrconf::verify {

/// Returns those of \p Rules that no level decreases. From some point on, an infinite derivation by
/// \p Rules uses only those.
RuleSet checkMeasures(Session &Run, const std::vector<Measure> &Levels, RuleSet Rules);

/// What a step does to a measure, at the worst.
enum class Change : uint8_t { MayRise, DoesNotRise, Falls };

/// For measures of the kinds `Integer` and `Selection`.
Change changeInRanks(Session &Run, const Measure &Level, const ClassifiedClause &C);
Change changeInSelection(Session &Run, const Measure &Level, const ClassifiedClause &C);

/// Null if \p Level has no weight for the symbol of \p Atom.
const Measure::Weight *weightOf(const Measure &Level, const Term &Atom);

} // namespace chrconf::verify
