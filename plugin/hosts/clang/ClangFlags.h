// Turns a command that compiles a file, perhaps with GCC, into one that has Clang parse it.
#pragma once

#include "hosts/cli/CompilerCall.h"

#include <functional>

namespace chrconf::hosts {

struct CompileCommand {
  std::string File;
  std::string Directory;  ///< Empty for the current one.
  CompilerCall Call;      ///< Its one input is the file.
  bool FromBuild = false; ///< Another compiler may be meant, with flags of its own.
  /// Whether the compiler may be run, to learn how it preprocesses the file.
  bool MayRun = false;
  /// Whether a file that does not use the DSL need not be code that Clang accepts.
  bool OnlyWithDsl = false;
};

/// Clang's command. It writes no file, loads no plugin, gives no warning, and finds the builtin
/// headers and the DSL. \p Extra are further flags, which override the command's own.
///
/// A build's command loses the flags that Clang rejects. \p Accepts says whether a command for an
/// empty file runs without an error.
std::vector<std::string>
clangCommand(const CompileCommand &Original, const std::vector<std::string> &Extra,
             const std::function<bool(const std::vector<std::string> &)> &Accepts);

} // namespace chrconf::hosts
