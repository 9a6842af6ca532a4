// The table of what built-in and library predicates make ground.
#pragma once

#include "ir/Term.h"

namespace chrconf::prolog {

/// What a built-in or library predicate has made ground when it succeeds. In `12>3`, the third
/// argument is ground if the first two are. `#2` says that the second is an integer.
std::string_view groundingOf(const Term &Goal);

} // namespace chrconf::prolog
