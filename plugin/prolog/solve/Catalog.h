// What is known of SWI-Prolog's built-in and library predicates.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// Whether SWI-Prolog refuses a file's own definition of \p F.
bool isProtected(const Functor &F);
/// Whether \p F is a protected predicate so common that nobody would mean it as a constraint.
bool isBasic(const Functor &F);

/// Whether \p Goal only writes output, and always succeeds.
bool isOutput(const Term &Goal);

/// A test of one term that, once true, stays true when variables are bound.
bool isMonotonicTypeTest(const Term &Goal);

/// Whether \p Goal is `#=` or another finite-domain comparison.
bool isFiniteDomainGoal(const Term &Goal);

/// Whether \p F is a library predicate whose answers depend only on its arguments, and on the goals
/// among those.
bool isPureLibrary(const Functor &F);

} // namespace chrconf::prolog
