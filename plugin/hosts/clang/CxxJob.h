// Parses one C++ file with Clang's libraries, and checks its programs.
#pragma once

#include "hosts/clang/ClangFlags.h"
#include "hosts/cli/Job.h"

namespace chrconf::hosts {

/// Call it once, before any thread starts.
void initializeClang();

/// Returns the job that checks the file of \p Command. It reports a crash of Clang as an error.
/// \p Args must outlive it.
Job cxxJob(CompileCommand Command, const Arguments &Args);

} // namespace chrconf::hosts
