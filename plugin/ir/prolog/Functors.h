// The Prolog functions and predicates that the IR's operations stand for.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace chrconf::prolog {

/// The functor that Prolog has for \p Code in \p Domain. Empty if it has none.
std::string_view spellingOf(Op Code, const Type &Domain);

std::optional<Op> operationOf(std::string_view Functor, size_t Arity);
/// The operation that the compound \p T spells.
std::optional<Op> operationOf(const Term &T);

} // namespace chrconf::prolog
