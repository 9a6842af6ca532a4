// The suppression comments of preprocessed text, read from the files that its line markers name.
#pragma once

#include "hosts/shared/NoLint.h"

#include <map>

namespace chrconf::hosts {

class OriginalComments {
public:
  /// If \p Preprocessed does not begin with a line marker, it is not preprocessed text, and nothing
  /// is silenced.
  explicit OriginalComments(std::string_view Preprocessed);

  /// Whether a comment silences \p Line of the original \p File, or the definition of a macro that
  /// the line uses.
  bool silences(std::string_view Check, const std::string &File, unsigned Line) const;

private:
  struct Original {
    std::vector<std::string> Lines;
    NoLintIndex Comments;
  };
  /// The lines of a `#define`, counted from 1.
  struct Definition {
    const Original *File;
    unsigned FirstLine;
    unsigned LastLine;
  };

  void read(const std::string &File);

  std::map<std::string, Original> Files;
  std::map<std::string, Definition, std::less<>> Macros;
};

} // namespace chrconf::hosts
