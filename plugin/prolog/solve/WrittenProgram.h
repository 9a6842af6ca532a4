// What the interpreter needs of a Prolog file, still as it was written.
#pragma once

#include "prolog/lower/Declarations.h"

namespace chrconf::prolog {

struct WrittenProgram {
  Database Code;
  Declarations Declared;
  std::vector<WrittenRule> Rules;
  std::vector<LocatedTerm> Directives;
  std::shared_ptr<const Operators> Syntax; ///< The operators at the end of the file.
  bool LocksGuards = true;
  bool GuardBindingRaises = false;
  bool Optimizes = false;
};

} // namespace chrconf::prolog
