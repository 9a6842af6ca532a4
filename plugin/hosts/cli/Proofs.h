// The command's use of proof files: `--proof` and `chrconf verify`.
#pragma once

#include "hosts/cli/Job.h"

namespace chrconf::hosts {

/// Adds each report's evidence, if `--proof` asks for it. Call it while the programs' AST still
/// exists.
void addProofs(JobResult &Done, const Arguments &Args);

ExitStatus writeProofs(const std::string &Path, const std::vector<std::string> &Entries);

int verifyProofs(const std::vector<std::string> &Paths);

} // namespace chrconf::hosts
