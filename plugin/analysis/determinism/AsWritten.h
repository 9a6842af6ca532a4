// Takes over the paper's proof of a program just as it is written, with its hints and modules.
#pragma once

#include "analysis/Context.h"
#include "ir/Determinism.h"

namespace chrconf::determinism {

/// A proof, if the program is confluent with a history and no effect or passive head is in the way.
/// It is tried only for what the other proofs leave out.
std::optional<Determinism> proveAsWritten(Context &Original, const InputSet &Inputs);

} // namespace chrconf::determinism
