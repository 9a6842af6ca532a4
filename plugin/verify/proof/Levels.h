// The conditions of bounded ascent. `Levelling` defines heights and levels.
#pragma once

#include "verify/proof/Termination.h"

namespace chrconf::verify {

/// Checks that each step of a rule with a level has one, and that no step of \p Rules changes it.
/// Steps that do not compete for an atom then commute at their own levels.
void checkLevelsStable(Session &Run, const Levelling &Levels, const RuleSet &Rules);

/// Whether \p Step of a join is left in wherever both steps of \p Peak are, for levels that have
/// passed that check. \p Known is what holds in the peak's ancestor.
bool staysBelowPeak(Session &Run, const Levelling &Levels, const MatchedStep &Step,
                    const std::array<MatchedStep, 2> &Peak, const Terms &Known);

/// For a measure of the kind `Ascent`.
Change changeInDistances(Session &Run, const Levelling &Levels, const Measure &Distances,
                         const ClassifiedClause &C);

} // namespace chrconf::verify
