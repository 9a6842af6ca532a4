// The ways to show that two exact states never meet again, one for each `Conflict::Evidence`.
#pragma once

#include "verify/conflict/Interpreter.h"

namespace chrconf::verify {

void checkFinalStates(Session &Run, const ConcreteState &Left, const ConcreteState &Right);
void checkExhausted(Session &Run, const ConcreteState &Left, const ConcreteState &Right);
void checkSaturated(Session &Run, const ConcreteState &Left, const ConcreteState &Right);
void checkFrozen(Session &Run, const ConcreteState &Left, const ConcreteState &Right);
void checkAnswers(Session &Run, const ConcreteState &Left, const ConcreteState &Right);

/// Renames the variables of \p T so that terms of different states can be compared. One that is the
/// value of a query variable in \p Owner gets the index of the first such. All others get one id.
Term withQueryVariables(const Term &T, const ConcreteState &Owner);

} // namespace chrconf::verify
