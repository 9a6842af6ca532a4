// The command line, all but its reading of C++. It is linked into two programs: `chrconf`, which
// starts quickly, and `chrconf-clang`, to which that one hands over when there is C++ to read.
#pragma once

#include "hosts/cli/Job.h"

namespace chrconf::hosts {

/// Makes the jobs for C++ files.
class CxxFrontEnd {
public:
  virtual ~CxxFrontEnd() = default;
  /// One for each way in which \p File is compiled.
  virtual std::vector<Job> jobsFor(const std::string &File) = 0;
  /// For the whole database of `-p`, or the command of `--compile`.
  virtual std::vector<Job> allJobs() = 0;
  /// The files that were read to make the jobs so far, and the sources that those name.
  virtual std::vector<std::string> inputs() const = 0;
  /// The files of the database that got no job, because they are not C++.
  virtual std::vector<std::string> leftOut() const = 0;
};

/// Does what \p Args ask for. \p Cxx may be null unless they need Clang.
int runCommand(const Arguments &Args, CxxFrontEnd *Cxx);

/// None after an error, which it prints.
std::optional<Arguments> readArguments(const std::vector<std::string> &Argv);

} // namespace chrconf::hosts
