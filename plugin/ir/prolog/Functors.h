// The Prolog functions and predicates that the IR's operations stand for.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace chrconf::prolog {

/// The name that Prolog has for \p Code on numbers or terms. Empty if it has none.
std::string_view spellingOf(Op Code);

/// The operation that the compound \p T spells.
std::optional<Op> operationOf(const Term &T);

} // namespace chrconf::prolog
