// clang-tidy's suppression comments, for the hosts that are not clang-tidy.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chrconf::hosts {

/// The comments of one file that silence a line, the next line, or a block of lines. As in
/// clang-tidy they are found in the raw text, so they work in the comments of any language.
class NoLintIndex {
public:
  explicit NoLintIndex(std::string_view Text);

  /// \p Line counts from 1.
  bool silences(std::string_view Check, unsigned Line) const;

private:
  struct Suppression {
    unsigned FirstLine = 0;
    unsigned LastLine = 0;
    std::optional<std::string> Globs; ///< If absent, every check is silenced.
  };
  std::vector<Suppression> Suppressions;
};

} // namespace chrconf::hosts
