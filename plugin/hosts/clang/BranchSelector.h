// Makes Clang take the branches of `#if` that the build's compiler takes, so that the rules that
// are checked are the ones that are compiled. System headers and the DSL's headers keep the
// branches that Clang chooses, because Clang could not parse them otherwise.
#pragma once

#include "hosts/clang/LexedSource.h"
#include "hosts/clang/SourceOverlay.h"
#include "hosts/cli/CompilerView.h"
#include "report/Finding.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace chrconf::hosts {

using SourceLine = std::pair<FileIdentity, unsigned>;

class BranchSelector {
public:
  /// \p View is null if the build's compiler could not be run. Each file in which a branch is
  /// forced gets a replacement in \p Overlay.
  BranchSelector(const CompilerView *View, SourceOverlay &Overlay);

  /// Preprocesses the main file of \p Input, and forces the compiler's branch in each conditional
  /// where Clang takes another. Returns whether it forced any. If so, call it again, because those
  /// branches may include further files.
  bool selectBranches(clang::Preprocessor &Input);
  /// Whether the file that was preprocessed last can hold a program.
  bool mayUseDsl() const { return MayUseDsl; }

  /// Stops forcing some branches, after Clang failed to compile them. It drops first those without
  /// rules that lead to \p Errors, then all that hold no rules, then the rest. Returns false if
  /// none was left to drop.
  bool dropChoices(const std::set<SourceLine> &Errors);

  /// An error for each conditional with rules in which Clang may differ from the compiler.
  std::vector<report::Note> unchecked(const std::string &Compiler) const;

private:
  struct File {
    std::string Name;
    LexedSource Lexed;
    const CompilerView::File *Compiled = nullptr;
    std::map<size_t, size_t> Choices; ///< The forced branch, by index of the conditional.
    std::set<size_t> Unchecked;       ///< Conditionals with rules whose branch cannot be forced.
  };

  /// Whether \p Tested holds part of a rule, defines a macro that a rule uses, or includes a header
  /// that names the DSL.
  bool holdsRules(const File &Source, const Conditional &Tested) const;
  bool compareBranches(File &Source, const std::vector<unsigned> &Parsed, bool MissesRules);
  std::optional<size_t> compilersBranch(const File &Source, size_t Index) const;
  /// Writes the forced branches into the overlay. Returns whether any file's text has changed.
  bool updateOverlay();

  const CompilerView *View;
  SourceOverlay &Overlay;
  std::map<FileIdentity, const CompilerView::File *> Compiled;
  std::map<FileIdentity, File> Files;
  bool MayUseDsl = true;
  bool ReplacesVersions = true;
  unsigned DropAttempts = 0;
};

} // namespace chrconf::hosts
