// Splits Prolog text into tokens, as SWI-Prolog does.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace chrconf::prolog {

struct Position {
  size_t Offset = 0;
  unsigned Line = 1;
  unsigned Column = 1; ///< In characters.
};

struct Token {
  enum class Kind : uint8_t {
    Atom,
    QuotedAtom,
    Variable,
    Number,
    String,
    BackQuoted,
    Punctuation, ///< One of `( ) [ ] { } , |`.
    FullStop,
    EndOfFile,
    Error, ///< `Text` is the message.
  };

  Kind Form = Kind::EndOfFile;
  std::string Text;
  Term Value; ///< Of a number.
  Position Start;
  bool AfterLayout = false;

  bool is(char Mark) const { return Form == Kind::Punctuation && Text[0] == Mark; }
  bool endsClause() const { return Form == Kind::FullStop || Form == Kind::EndOfFile; }
};

/// A `%` comment, without that sign.
struct Comment {
  Position Start;
  std::u32string_view Text;
};

class Lexer {
public:
  /// \p Text must outlive the lexer. \p Start is where it stands in its file.
  explicit Lexer(std::u32string_view Text, Position Start = {});

  /// Always advances, until the end of the file.
  Token next();

  /// From now on, a backslash that starts no escape sequence stands for itself.
  void keepUnknownEscapes() { KeepsUnknownEscapes = true; }

  size_t offset() const { return At.Offset; }
  /// The comments passed since the last call.
  std::vector<Comment> takeComments() { return std::move(Comments); }
  /// The insides of the block comments passed since the last call.
  std::vector<std::u32string_view> takeBlockComments() { return std::move(BlockComments); }

private:
  char32_t peek(size_t Ahead = 0) const;
  char32_t take();
  void skip(size_t Count);
  bool skipLayout();
  bool skipBlockComment();
  std::string takeWhile(bool (*Belongs)(char32_t));
  void lexNumber(Token &Out);
  bool lexCharacterCode(Token &Out);
  bool lexFloat(Token &Out, size_t Start);
  std::optional<Int> lexDigits(unsigned Base);
  void lexQuoted(Token &Out);
  bool lexEscape(std::u32string &Out);

  std::u32string_view Text;
  Position At;
  std::vector<Comment> Comments;
  std::vector<std::u32string_view> BlockComments;
  bool CommentsNest = true;
  bool KeepsUnknownEscapes = false;
};

} // namespace chrconf::prolog
