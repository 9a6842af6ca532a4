// Turns one rule that was read from Prolog into rules that the DSL accepts and that mean the same.
#pragma once

#include "prolog/emit/CxxFile.h"

namespace chrconf::prolog {

/// The DSL has no if-then-else, so each path through the body becomes a rule with its own guard.
std::vector<Rule> splitBranches(const Rule &Source);

/// The result has the identifiers of \p File for names. \p Source must have no branches.
Rule toCxx(const Rule &Source, const Program &Whole, CxxFile &File);

/// What an output goal prints: string literals for fixed text, and the terms in between.
Terms printedBy(const Term &Effect);

/// Throws `Unconvertible`, quoting \p T before \p Reason.
[[noreturn]] void refuse(const Term &T, const std::string &Reason);

} // namespace chrconf::prolog
