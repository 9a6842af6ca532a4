// What the interpreter needs of a Prolog file, still as it was written.
#pragma once

#include "prolog/lower/Declarations.h"

namespace chrconf::prolog {

struct WrittenProgram {
  Database Code;
  Declarations Declared;
  std::vector<WrittenRule> Rules;
  std::vector<LocatedTerm> Directives;
  std::vector<LocatedTerm> Modes; ///< The declaration of each constraint, whatever contradicts it.
  std::shared_ptr<const Operators> Syntax; ///< The operators at the end of the file.
  // As in `ConsultedFile`.
  bool LocksGuards = true;
  bool GuardBindingRaises = false;
  bool Optimizes = false;
  bool HoldsSets = false;
  bool KeepsReaddedHeads = false;
  bool AllowsForGaps = false; ///< Whether the file's only gap is that it `HoldsSets`.
};

} // namespace chrconf::prolog
