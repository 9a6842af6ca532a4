// The directives that change how the rest of a file is read.
#pragma once

#include "prolog/read/Reader.h"

namespace chrconf::prolog {

/// Obeys \p Goal if it is `op/3`, the old `operator/3`, or a flag for double quotes.
void applySyntax(const Term &Goal, Dialect &Syntax);

/// The file that \p Specification names from within the file \p From, if there is one.
std::optional<std::string> findFile(const Term &Specification, const std::string &From);

/// Adds the operators that loading \p Specification from the file \p From brings. Returns the
/// export lists of the local files that it loads, and their clauses' `name/arity` if they have
/// none.
Terms importFrom(const Term &Specification, const std::string &From, Dialect &Syntax);

} // namespace chrconf::prolog
