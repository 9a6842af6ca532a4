// Finds the queries that authors leave in comments, such as `%?- gcd(9), gcd(6).`
#pragma once

#include "prolog/read/Reader.h"

namespace chrconf::prolog {

/// It keeps their text until the whole file is read, since a query uses all the file's operators.
class SampleQueries {
public:
  void addLineComments(const std::vector<Comment> &Comments);
  /// \p Text is the inside of a block comment, or what follows `end_of_file`.
  void addBlock(std::u32string_view Text);

  /// The goal of each query that has no syntax error, with its variables numbered from 0.
  Terms parse(const SyntaxSettings &Syntax) const;

private:
  void addLine(std::u32string_view Line);

  /// From each prompt on, the lines that may belong to its query.
  std::vector<std::u32string> Texts;
  bool IsOpen = false; ///< Whether the next line may continue the last text.
};

} // namespace chrconf::prolog
