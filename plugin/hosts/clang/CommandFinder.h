// How each C++ file is compiled: by a compilation database, by flags, or by a whole command.
#pragma once

#include "hosts/clang/ClangFlags.h"
#include "hosts/cli/Arguments.h"

namespace chrconf::hosts {

struct CommandList {
  std::vector<CompileCommand> List;
  std::vector<report::Note> Errors; ///< One for each file that has no command.
  std::vector<std::string> LeftOut; ///< The files of a database that are not C++.
};

/// Finds the compile commands of the input files, and loads each compilation database once.
class CommandFinder {
public:
  explicit CommandFinder(const Arguments &Args);
  ~CommandFinder();
  CommandFinder(const CommandFinder &) = delete;
  CommandFinder &operator=(const CommandFinder &) = delete;

  /// Returns the commands that compile \p File. Without `-p` or `--`, it uses a database in the
  /// file's folder or above it, if one lists the file.
  CommandList commandsFor(const std::string &File);
  /// The C++ files of `-p`, or of the command of `--compile`.
  CommandList allCommands();
  /// The databases that were read, and the sources and response files that they name.
  const std::vector<std::string> &inputs() const { return Inputs; }

private:
  struct LoadedDatabase;
  const LoadedDatabase &load(const std::string &Path);

  const Arguments &Args;
  std::map<std::string, std::unique_ptr<LoadedDatabase>> Databases;
  std::vector<std::string> Inputs;
};

} // namespace chrconf::hosts
