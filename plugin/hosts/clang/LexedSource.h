// The conditional directives of a source file, and a copy of the file in which some are decided.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace clang {
class LangOptions;
} // namespace clang

namespace chrconf::hosts {

/// A conditional group, from `#if` to `#endif`.
struct Conditional {
  struct Directive {
    size_t Begin = 0; ///< The offsets of its first token, and of the end of its last.
    size_t End = 0;
    unsigned Line = 0;
  };
  /// Branch N lies between directives N and N + 1.
  std::vector<Directive> Directives;
  bool DependsOnCompiler =
      false;                  ///< A condition names a macro such as `__GNUC__` or `__has_builtin`.
  bool InParentheses = false; ///< It may be within the arguments of a macro.

  size_t branches() const { return Directives.size() - 1; }
  unsigned firstLine() const { return Directives.front().Line; }
  unsigned lastLine() const { return Directives.back().Line; }
};

/// What raw lexing, without preprocessing, finds out about one source file.
struct LexedSource {
  LexedSource(std::string Source, const clang::LangOptions &Language);

  std::string Text;
  std::vector<Conditional> Conditionals; ///< An outer one comes before those within it.
  /// The lines on which a token of code stands, or a directive other than a conditional or a
  /// pragma.
  std::vector<unsigned> CodeLines;
  /// The code lines that belong to a declaration which names the DSL.
  std::vector<unsigned> RuleLines;
  std::set<std::string> RuleTokens;        ///< The tokens of those declarations.
  std::map<unsigned, std::string> Defines; ///< The macros that the file defines, by line.
  /// The offsets and names of `__GNUC__` and its like, where they are used as values in code.
  std::map<size_t, std::string> VersionUses;
  bool HasLineDirective = false; ///< Whether the file has a `#line` directive or a line marker.

  /// Returns the text, rewritten so that each conditional in \p Choices takes the given branch, or
  /// no branch if the index is past its last. The macros in \p Versions are replaced by their
  /// values. Line numbers do not change.
  std::string withBranches(const std::map<size_t, size_t> &Choices,
                           const std::map<std::string, std::string, std::less<>> &Versions) const;
};

} // namespace chrconf::hosts
