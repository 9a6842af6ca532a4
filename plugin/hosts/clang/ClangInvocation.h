// Runs Clang's front end on the file of one command.
#pragma once

#include "hosts/clang/BranchSelector.h"
#include "hosts/clang/ClangFlags.h"
#include "hosts/cli/Arguments.h"

namespace clang {
class CompilerInstance;
} // namespace clang

namespace chrconf::hosts {

struct ClangErrors {
  bool Any = false;
  std::string Text; ///< As Clang prints them.
  /// The lines of the errors, and of the macro expansions and includes that lead to them.
  std::set<SourceLine> Lines;
};

class ClangInvocation {
public:
  using Handler = std::function<void(clang::CompilerInstance &)>;

  /// The three arguments must outlive this object.
  ClangInvocation(const CompileCommand &Command, const Arguments &Args, SourceOverlay &Overlay);

  /// \p OnReady gets a preprocessor that has not started.
  void preprocess(const Handler &OnReady) const;
  ClangErrors parse(const Handler &OnParsed) const;

private:
  const CompileCommand &Command;
  const Arguments &Args;
  SourceOverlay &Overlay;
  std::vector<std::string> Words;
};

} // namespace chrconf::hosts
