// How each C++ file is compiled: by a compilation database, by flags, or by a whole command.
#pragma once

#include "hosts/clang/ClangFlags.h"
#include "hosts/cli/Arguments.h"

namespace chrconf::hosts {

struct Commands {
  std::vector<CompileCommand> List;
  std::vector<report::Note> Errors; ///< About the files that have no command.
  std::vector<std::string> LeftOut; ///< The files of a database that are not C++.
};

class Database {
public:
  explicit Database(const Arguments &Args);
  ~Database();
  Database(const Database &) = delete;
  Database &operator=(const Database &) = delete;

  /// Without `-p` or `--`, a database in the file's folder or above it is used if it lists the
  /// file.
  Commands commandsFor(const std::string &File);
  /// The C++ files of `-p`, or of the command of `--compile`.
  Commands allCommands();
  /// The databases that were read, and the sources and response files that they name.
  const std::vector<std::string> &inputs() const { return Inputs; }

private:
  struct Loaded;
  const Loaded &load(const std::string &Path);

  const Arguments &Args;
  std::map<std::string, std::unique_ptr<Loaded>> Databases;
  std::vector<std::string> Inputs;
};

} // namespace chrconf::hosts
