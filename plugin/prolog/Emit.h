// Writes a program as source code: in the DSL, or for SWI-Prolog's CHR library.
#pragma once

#include "prolog/Load.h"

namespace chrconf::prolog {

struct Emitted {
  std::string Text;            ///< Empty if there are errors.
  std::vector<Problem> Errors; ///< What cannot be converted, each at its rule.
};

/// \p Source must have been read from Prolog.
Emitted emitCpp(const Program &Source);

/// The rules of modules are written in place.
Emitted emitProlog(const Program &Source);

} // namespace chrconf::prolog
