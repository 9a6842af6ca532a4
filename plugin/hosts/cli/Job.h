// The checking of one input file, as a piece of work that any thread can do.
#pragma once

#include "hosts/cli/Arguments.h"

#include <functional>

namespace chrconf::hosts {

struct JobResult {
  std::string CompilerOutput; ///< Clang's errors, as it prints them.
  std::vector<report::Note> Errors;
  size_t HarmlessErrors = 0;           ///< As in `report::RunReport`.
  std::vector<report::Report> Reports; ///< For `--emit`, they hold only their programs.
  std::vector<std::string> Proofs;     ///< For `--proof`, one for each report.
  std::vector<std::string> Inputs;     ///< The files that were read.
};

struct Job {
  /// Whether an earlier job reports the program with this identity.
  using IsReportedElsewhere = std::function<bool(const std::string &Identity)>;

  std::string File;
  std::function<JobResult(const IsReportedElsewhere &)> Run;
};

/// A job that only reports \p Message about \p File.
Job failingJob(const std::string &File, const std::string &Message);

/// \p Args must outlive the job.
Job prologJob(const std::string &File, const Arguments &Args);

/// Returns a key for \p Loc that does not depend on the path by which its file was reached.
std::string identityOf(const Location &Loc);
/// Returns a key for \p Source that is the same in every file that includes it, unless macros
/// change its rules.
std::string identityOf(const Program &Source);

} // namespace chrconf::hosts
