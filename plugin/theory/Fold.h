// Arithmetic and comparison on literals, as C++ and Prolog compute them.
#pragma once

#include "ir/FrontEnd.h"

namespace chrconf {

struct Folded {
  Term Value;          ///< Null if there is none, or it is not known.
  bool Defined = true; ///< False where a real run overflows or divides by zero.
};

/// Applies \p Code, for which `needsScalars` holds, to the literals \p Args.
Folded fold(Op Code, const Type &Domain, const Terms &Args);

/// Applies the ordering, `Min` or `Max` \p Code to two literals of an ordered opaque type, which
/// only \p Evaluator can compare. Null if it is null, or cannot.
Term foldOrdered(Op Code, const Terms &Args, const SourceEvaluator *Evaluator);

} // namespace chrconf
