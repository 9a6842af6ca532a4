// The values that a query may hold where a constraint takes a type of the user's.
#pragma once

#include "ir/Program.h"

namespace chrconf {

/// A few different values of the enum or opaque type \p Ty, the most plausible first. There are
/// none for any other type.
///
/// An enum gives its enumerators, and an opaque type its samples. One without samples, such as a
/// pointer, gets stand-ins: `&world1`, `&world2` and so on. Nothing is known of those but that they
/// differ, so a run that passes one to a function, or orders two, is stuck. They are not among the
/// program's samples, and so play no part in the search for counterexamples to confluence.
Terms valuesOfType(const Program &Source, const Type &Ty);

} // namespace chrconf
