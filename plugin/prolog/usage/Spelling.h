// Guesses which constraint a mistyped one stands for.
#pragma once

#include "prolog/PrologTerms.h"

#include <set>

namespace chrconf::prolog {

/// The one among \p Known with the name of \p Written and the nearest arity, or else with its arity
/// and a name that a slip or two would turn into it.
std::optional<Functor> likelyMeant(const Functor &Written, const std::set<Functor> &Known);

} // namespace chrconf::prolog
