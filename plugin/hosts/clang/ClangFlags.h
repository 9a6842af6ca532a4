// Turns a command that compiles a file, perhaps with GCC, into one that has Clang parse it.
#pragma once

#include "hosts/cli/CompilerCall.h"

#include <functional>

namespace chrconf::hosts {

struct CompileCommand {
  std::string File;
  std::string Directory; ///< Empty for the current one.
  CompilerCall Call;     ///< Has `File` as its only input.
  /// Whether the command comes from a build, and so may have flags that only another compiler
  /// knows.
  bool FromBuild = false;
  /// Whether the compiler may be run, to learn how it preprocesses the file.
  bool MayRunCompiler = false;
  /// Whether the file is skipped unless it uses the DSL, so that Clang need not be able to compile
  /// it.
  bool SkipUnlessUsesDsl = false;
};

/// Returns the command line with which Clang parses the file. It writes no file, loads no plugin,
/// gives no warning, and finds the builtin headers and the DSL. \p Extra are further flags, which
/// override the command's own.
///
/// If the command comes from a build, the flags that Clang rejects are dropped. \p Accepts says
/// whether a command for an empty file runs without an error.
std::vector<std::string>
clangCommand(const CompileCommand &Original, const std::vector<std::string> &Extra,
             const std::function<bool(const std::vector<std::string> &)> &Accepts);

} // namespace chrconf::hosts
