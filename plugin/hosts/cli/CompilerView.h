// What the build's own compiler sees of a file, read from the output of its preprocessor.
#pragma once

#include "hosts/cli/CompilerCall.h"

#include <map>
#include <optional>
#include <set>

namespace chrconf::hosts {

struct CompilerView {
  struct File {
    /// For each time that the file is included, the lines that are compiled, in order.
    std::vector<std::vector<unsigned>> Inclusions;
    /// The lines that name the DSL, or include a file that does.
    std::set<unsigned> DslLines;
    bool IsIncluded = false; ///< It is neither the main file nor just a name in a `#line`.
  };

  std::map<std::string, File> Files; ///< By the compiler's name for each.
  /// The values of `__cplusplus`, and of `__GNUC__` and the other macros for GCC's version.
  std::map<std::string, std::string, std::less<>> Versions;
  bool UsesDsl = false;
  /// Whether macros were expanded. The lines of their arguments are then not known.
  bool Expanded = false;

  /// The year and month of the language standard, such as 202002.
  long standard() const;
};

/// Preprocesses the one input of \p Call with the build's compiler, and writes no file. Returns
/// nothing if that fails. \p Directory is that of a database's entry, or empty. \p Extra are
/// further flags for Clang, of which the compiler gets the macros and include paths.
std::optional<CompilerView> preprocessWithCompiler(const CompilerCall &Call,
                                                   const std::string &Directory,
                                                   const std::vector<std::string> &Extra);

} // namespace chrconf::hosts
