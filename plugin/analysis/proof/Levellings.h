// Guesses what grows in rules that do not terminate. Nothing rests on a guess being good, but each
// is a valid `Levelling`: no step changes a height, and each rule with a level is certain of it.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// A few levellings for the group \p Members, the likeliest first. Each gives a level, with the
/// offset 0, to those of \p Endless that add an atom higher than one that they remove.
std::vector<Levelling> guessLevellings(Context &Ctx, const RuleIds &Members,
                                       const RuleIds &Endless);

/// Whether every step of \p Id would have a level under the heights of \p Levels.
bool canHaveLevel(Context &Ctx, const Levelling &Levels, RuleId Id);

} // namespace chrconf
