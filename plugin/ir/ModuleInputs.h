// What the inputs that modules declare mean to a program that includes them.
#pragma once

#include "ir/Program.h"

namespace chrconf {

/// The inputs that the modules of \p Whole declare, at any depth. Where two modules disagree, the
/// input is a command.
InputSet inputsOfModules(const Program &Whole);

/// Adds the inputs of its modules to those that \p Whole declares. A program that declares none
/// gets them only if they cover all its rules. Otherwise its inputs stay open, and are inferred.
void includeInputs(Program &Whole);

} // namespace chrconf
