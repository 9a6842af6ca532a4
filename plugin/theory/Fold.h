// Arithmetic and comparison on literals, as C++ and Prolog compute them.
#pragma once

#include "ir/Term.h"

namespace chrconf {

struct Folded {
  Term Value;          ///< Null if there is none, or it is not known.
  bool Defined = true; ///< False where a real run overflows or divides by zero.
};

/// Applies \p Code, for which `needsScalars` holds, to the literals \p Args.
Folded fold(Op Code, const Type &Domain, const Terms &Args);

} // namespace chrconf
