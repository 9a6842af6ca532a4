// Runs Clang's front end on the file of one command.
#pragma once

#include "hosts/clang/ClangFlags.h"
#include "hosts/clang/Follower.h"
#include "hosts/cli/Arguments.h"

namespace clang {
class CompilerInstance;
} // namespace clang

namespace chrconf::hosts {

struct ClangErrors {
  bool Any = false;
  std::string Text; ///< As Clang prints them.
  /// Where they stand, with the macros and includes that lead there.
  std::set<SourceLine> Lines;
};

class Invocation {
public:
  using Handler = std::function<void(clang::CompilerInstance &)>;

  /// All three must outlive it.
  Invocation(const CompileCommand &Command, const Arguments &Args, SourceTexts &Texts);

  /// \p OnReady gets a preprocessor that has not started.
  void preprocess(const Handler &OnReady) const;
  ClangErrors parse(const Handler &OnParsed) const;

private:
  const CompileCommand &Command;
  const Arguments &Args;
  SourceTexts &Texts;
  std::vector<std::string> Words;
};

} // namespace chrconf::hosts
