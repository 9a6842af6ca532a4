// `chrconf --compile`: the command as a compiler launcher, so that any build system and any
// compiler can check each file as it is compiled.
#pragma once

#include "hosts/cli/Arguments.h"

namespace chrconf::hosts {

/// Runs `clangExecutable()` with \p Argv to check the sources, and then runs the compiler. No
/// output is written until the check has passed, so even after an interrupted run the next build
/// cannot mistake an unchecked object file for an up-to-date one.
int checkAndCompile(const Arguments &Args, std::vector<std::string> Argv);

} // namespace chrconf::hosts
