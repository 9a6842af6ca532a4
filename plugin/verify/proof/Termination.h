// Checks a lexicographic termination argument. `Measure` defines its levels.
#pragma once

#include "verify/proof/Diagrams.h"

namespace chrconf::verify {

/// Returns those of \p Rules that no level decreases. From some point on, an infinite derivation by
/// \p Rules uses only those. With \p Ascent, that is about the steps up to any one level.
RuleSet checkMeasures(Session &Run, const std::vector<Measure> &Levels,
                      const std::optional<Levelling> &Ascent, RuleSet Rules);

/// Whether a step of \p Rules may increase the size of a term by binding a variable.
bool mayGrowTerms(Session &Run, const RuleSet &Rules);
/// Checks that \p W gives a natural number, which binding a variable cannot raise.
void checkSizeWeight(const Program &Source, const Measure::Weight &W, bool TermsGrow);

/// What a step does to a measure, at the worst.
enum class Change : uint8_t { MayRise, DoesNotRise, Falls };

/// For measures of the kinds `Integer` and `Selection`.
Change changeInRanks(Session &Run, const Measure &Level, const ClassifiedClause &C);
Change changeInSelection(Session &Run, const Measure &Level, const ClassifiedClause &C,
                         bool BuildsTerms);

/// Null if \p Level has no weight for the symbol of \p Atom.
const Measure::Weight *weightOf(const Measure &Level, const Term &Atom);

} // namespace chrconf::verify
