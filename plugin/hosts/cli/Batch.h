// Runs jobs in parallel, and gathers their outcomes as if they had run one after another.
#pragma once

#include "hosts/cli/Job.h"

#include <set>

namespace chrconf::hosts {

struct BatchResult : report::RunReport {
  std::vector<std::string> Proofs;
  std::set<std::string> Inputs; ///< The files that were read.
};

/// Runs \p Jobs. Errors are printed on standard error as they come, and findings on \p Findings
/// unless that is null. A program or a finding that several files share is kept once.
BatchResult runJobs(const std::vector<Job> &Jobs, const Arguments &Args, std::FILE *Findings);

} // namespace chrconf::hosts
