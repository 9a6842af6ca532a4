// The ways to show that two exact states never meet again, one for each `Conflict::Evidence`.
#pragma once

#include "verify/conflict/Interpreter.h"

namespace chrconf::verify {

void checkFinalStates(Session &Run, const Concrete &Left, const Concrete &Right);
void checkExhausted(Session &Run, const Concrete &Left, const Concrete &Right);
void checkSaturated(Session &Run, const Concrete &Left, const Concrete &Right);
void checkFrozen(Session &Run, const Concrete &Left, const Concrete &Right);

/// \p T with one constant for all variables but those that \p Owner's query names directly.
Term blurred(const Term &T, const Concrete &Owner);

} // namespace chrconf::verify
