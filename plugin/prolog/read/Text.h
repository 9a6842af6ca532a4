// From a file's bytes to characters, and the classes that Prolog sorts characters into.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chrconf::prolog {

/// The bytes of a regular file or a pipe, or none and the reason in \p Error. It stops reading just
/// past the limit on file size.
std::optional<std::string> readBytes(const std::string &Path, std::string &Error);

/// While it lives, it lists the files that `readBytes` is asked for on this thread.
class ReadLog {
public:
  ReadLog();
  ~ReadLog();
  ReadLog(const ReadLog &) = delete;
  ReadLog &operator=(const ReadLog &) = delete;

  std::vector<std::string> Paths;

private:
  ReadLog *Outer;
};

/// How a file holds its code units. Those of UTF-8 and Latin-1 are bytes.
struct CodeUnits {
  size_t Width = 1;
  bool BigEndian = false;

  /// The unit that \p Bytes start with.
  char32_t read(std::string_view Bytes) const;
};
CodeUnits codeUnitsOf(std::string_view Bytes);

/// Decodes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and otherwise Latin-1.
/// Every line ending becomes a line feed.
std::u32string decode(std::string_view Bytes);

void appendUtf8(std::string &Out, char32_t C);
std::string toUtf8(std::u32string_view Text);
/// \p Text must come from `toUtf8`.
std::u32string fromUtf8(std::string_view Text);

inline bool isDigit(char32_t C) { return C >= '0' && C <= '9'; }
bool isLayout(char32_t C);
/// A letter, a digit or `_`.
bool isWordCharacter(char32_t C);
bool startsVariable(char32_t C);
/// One of the characters that join into atoms such as `=<`.
bool isSymbol(char32_t C);

} // namespace chrconf::prolog
