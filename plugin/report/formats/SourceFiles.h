// The lines of users' files, for carets and for columns.
#pragma once

#include "ir/Program.h"

namespace chrconf::report {

class SourceFiles {
public:
  /// A line, split at a place in it.
  struct Line {
    std::string_view Before;
    std::string_view After;
  };

  /// None if the file cannot be read, is not in UTF-8, or has no such place. Clang counts columns
  /// in bytes and gives a `Handle`; the Prolog reader counts characters.
  std::optional<Line> at(const Location &Loc);
  /// The lines without their endings; none if the file cannot be read as text.
  const std::vector<std::string> &lines(const std::string &Path);

private:
  std::map<std::string, std::vector<std::string>> Files;
};

/// The number of characters in valid UTF-8.
size_t countCharacters(std::string_view Text);
/// The first \p Count characters of valid UTF-8.
std::string_view takeCharacters(std::string_view Text, size_t Count);

} // namespace chrconf::report
