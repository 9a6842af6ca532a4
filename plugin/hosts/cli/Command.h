// The command line, except for reading C++. It is linked into two executables: `chrconf`, which
// starts quickly, and `chrconf-clang`, which `chrconf` runs when there is C++ to read.
#pragma once

#include "hosts/cli/Job.h"

namespace chrconf::hosts {

/// Makes the jobs for C++ files.
class CxxFrontEnd {
public:
  virtual ~CxxFrontEnd() = default;
  /// Returns a job for each command that compiles \p File.
  virtual std::vector<Job> jobsFor(const std::string &File) = 0;
  /// Returns the jobs for the whole database of `-p`, or for the command of `--compile`.
  virtual std::vector<Job> allJobs() = 0;
  /// The files that were read to make the jobs so far, and the sources that those name.
  virtual std::vector<std::string> inputs() const = 0;
  /// The files of the database that got no job, because they are not C++.
  virtual std::vector<std::string> leftOut() const = 0;
};

/// Does what \p Args ask for. \p Cxx may be null unless they need Clang.
int runCommand(const Arguments &Args, CxxFrontEnd *Cxx);

/// Parses the command line. On an error it prints a message and returns nothing.
std::optional<Arguments> readArguments(const std::vector<std::string> &Argv);

} // namespace chrconf::hosts
