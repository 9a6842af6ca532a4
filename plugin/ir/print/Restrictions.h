// The members of a contract as source text.
#pragma once

#include "ir/Contract.h"
#include "ir/Dialect.h"

namespace chrconf {

/// The head of the Prolog declaration of a mode: `entry(+, ?)`.
std::string printMode(const Restriction &Mode);

/// For each of \p Members, a member of a `chr::program` without a comma, or a line of Prolog.
std::vector<std::string> printRestrictions(const std::vector<Restriction> &Members,
                                           Syntax Language);

/// All of \p Members as one line that can be pasted.
std::string printOnOneLine(const std::vector<Restriction> &Members, Syntax Language);

} // namespace chrconf
