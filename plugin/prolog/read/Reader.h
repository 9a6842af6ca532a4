// Reads Prolog text clause by clause, with SWI-Prolog's treatment of operators.
#pragma once

#include "ir/prolog/Operators.h"
#include "prolog/read/Lexer.h"

namespace chrconf::prolog {

/// The operators and flags that the directives read so far have set.
struct SyntaxSettings {
  enum class Quotes : uint8_t { String, Codes, Chars, Atom };
  Operators Table;
  Quotes DoubleQuotes = Quotes::String;
  /// The file is for the CHR of SICStus or ECLiPSe, so some mistakes in SWI-Prolog are none.
  bool IsForOlderSystem = false;
};

/// The text up to a full stop.
struct Sentence {
  /// Null after a syntax error. Its variables are numbered from 0.
  Term Value;
  VarId Variables = 0;
  Position Start;
  /// Parts of `Value` were past the limit on nesting, and are replaced by inexact terms.
  bool TooDeep = false;

  std::string Error;
  Position ErrorAt;
  /// After a syntax error, the tokens before the neck (`:-`), and at least two. They show what kind
  /// of sentence was lost.
  std::vector<Token> Opening;
  bool HasNeck = false;   ///< Whether it holds `:-`, `?-` or `-->`.
  bool HasArrow = false;  ///< Whether its text holds `<=>` or `==>`, even within quotes.
  bool IsOneTerm = false; ///< Whether it has the form `name(...)`, as a fact has.
};

class Reader {
public:
  /// Both arguments must outlive the reader. \p Syntax may change between sentences.
  Reader(std::u32string_view Text, const SyntaxSettings &Syntax, Position Start = {})
      : Text(Text), Syntax(Syntax), Tokens(Text, Start) {}

  /// None at the end of the text.
  std::optional<Sentence> next();
  std::vector<Comment> takeComments() { return Tokens.takeComments(); }
  std::vector<std::u32string_view> takeBlockComments() { return Tokens.takeBlockComments(); }

private:
  std::u32string_view Text;
  const SyntaxSettings &Syntax;
  Lexer Tokens;
};

} // namespace chrconf::prolog
