// Turns a command that compiles a file, perhaps with GCC, into one that has Clang parse it.
#pragma once

#include <string>
#include <vector>

namespace chrconf::hosts {

struct CompileCommand {
  std::string File;
  std::string Directory;          ///< Empty for the current one.
  std::vector<std::string> Words; ///< The compiler first. They name the file too.
  bool FromBuild = false;         ///< Another compiler may be meant, with flags of its own.
};

/// Clang's command. It writes no file, loads no plugin, gives no warning, and finds the builtin
/// headers and the DSL. \p Extra are further flags, which override the command's own.
std::vector<std::string> clangCommand(const CompileCommand &Original,
                                      const std::vector<std::string> &Extra);

} // namespace chrconf::hosts
