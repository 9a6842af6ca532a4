// `chrconf --compile`: the command as a compiler launcher, so that any build system and any
// compiler can check each file as it is compiled.
#pragma once

#include "hosts/cli/Arguments.h"

namespace chrconf::hosts {

/// Has the sources checked by `clangProgram()`, which gets \p Argv, and then runs the compiler. No
/// output exists before the check has passed, so however a run ends, the next build cannot take an
/// unchecked object for up to date.
int checkAndCompile(const Arguments &Args, std::vector<std::string> Argv);

} // namespace chrconf::hosts
