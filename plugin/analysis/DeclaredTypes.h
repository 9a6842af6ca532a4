// Proofs that hold only for queries with the declared types, such as Prolog's `natural`.
//
// Nothing checks those types as a program runs, so a proof may use one only if every rule is shown
// to keep it.
#pragma once

#include "analysis/Context.h"
#include "ir/Result.h"

namespace chrconf {

/// Tries to prove the program of \p Ctx confluent with its argument types. If that succeeds, \p Out
/// gets the verdict, the proof and its assumptions. Otherwise it is left as it is.
void proveWithinTypes(Context &Ctx, WorkTrace &Trace, Result &Out);

} // namespace chrconf
