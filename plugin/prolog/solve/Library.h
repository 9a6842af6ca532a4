// The library predicates that the interpreter has as Prolog clauses. They call each other directly,
// and the file's predicates only through `call`. Solutions come in SWI-Prolog's order.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// The common ones whose answers depend only on their arguments, and on the goals among those. A
/// proof may rely on that.
const Database &pureLibrary();
/// The others, which are only ever run.
const Database &otherLibrary();

/// The clauses of \p Text, which has no errors.
Database readLibrary(std::u32string_view Text);

} // namespace chrconf::prolog
