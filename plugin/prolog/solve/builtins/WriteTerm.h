// Terms as SWI-Prolog's `write` and its kin show them.
#pragma once

#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

enum class Quoting : uint8_t {
  None,      ///< `write`
  Quoted,    ///< `writeq` and `print`
  Canonical, ///< `write_canonical`, which also ignores operators
};

/// Every variable is written as `_`.
std::string writeTerm(Interpreter &P, const Term &T, Quoting How = Quoting::None);

} // namespace chrconf::prolog
