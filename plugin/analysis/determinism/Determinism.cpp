#include "analysis/determinism/Determinism.h"

namespace chrconf {

Determinism proveDeterminism(Context & /*Ctx*/, const InputSet & /*Inputs*/) { return {}; }

} // namespace chrconf
