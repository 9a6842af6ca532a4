// Makes Clang take the branches of `#if` that the build's compiler takes, so that the rules which
// are checked are those which are compiled. The headers of the system and of the DSL keep Clang's
// own branches, which it needs to parse them.
#pragma once

#include "hosts/clang/Conditionals.h"
#include "hosts/clang/SourceTexts.h"
#include "hosts/cli/CompilerView.h"
#include "report/Finding.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace chrconf::hosts {

using SourceLine = std::pair<FileIdentity, unsigned>;

class Follower {
public:
  /// \p View is null if the compiler could not be asked. Decided files become the replacements of
  /// \p Texts.
  Follower(const CompilerView *View, SourceTexts &Texts);

  /// Preprocesses the main file of \p Input, and decides the conditionals in which it differs from
  /// the compiler. Returns whether there were any: they may include further files, so call it
  /// again.
  bool observe(clang::Preprocessor &Input);
  /// Whether the file that was observed last can hold a program.
  bool mayUseDsl() const { return MayUseDsl; }

  /// Gives up some decisions, after Clang could not compile their branches: those that lead to
  /// \p Errors if there are any, then all that hold no rules, then the rest. Returns false if none
  /// was left.
  bool retreat(const std::set<SourceLine> &Errors);

  /// An error for each conditional with rules in which Clang may differ from the compiler.
  std::vector<report::Note> unchecked(const std::string &Compiler) const;

private:
  struct File {
    std::string Name;
    SourceOutline Outline;
    const CompilerView::File *Compiled = nullptr;
    std::map<size_t, size_t> Choices; ///< The branch for each conditional that is decided.
    std::set<size_t> Unchecked;       ///< Conditionals with rules that cannot be followed.
  };

  /// Whether a part of a rule stands in it, or a macro or a header that gives one.
  bool holdsRules(const File &Source, const Conditional &Tested) const;
  bool compare(File &Source, const std::vector<unsigned> &Parsed);
  std::optional<size_t> compilersBranch(const File &Source, size_t Index) const;
  /// Returns whether a text has changed.
  bool replaceTexts();

  const CompilerView *View;
  SourceTexts &Texts;
  std::map<FileIdentity, const CompilerView::File *> Compiled;
  std::map<FileIdentity, File> Files;
  bool MayUseDsl = true;
  bool ReplacesVersions = true;
  unsigned Retreats = 0;
};

} // namespace chrconf::hosts
