// `chrconf --compile`: the command as a compiler launcher, so that any build system and any
// compiler can check each file as it is compiled.
#pragma once

#include "hosts/cli/Arguments.h"

namespace chrconf::hosts {

/// Runs the compiler, and then has the file checked by `clangProgram()`, which gets \p Argv as it
/// is. If the check fails the object file is removed, so that the next build fails too.
int compileAndCheck(const Arguments &Args, std::vector<std::string> Argv);

} // namespace chrconf::hosts
