#include "prolog/read/Lexer.h"

#include "prolog/PrologTerms.h"
#include "prolog/read/Text.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace chrconf::prolog {

static constexpr char32_t End = 0xFFFFFFFF;
static constexpr size_t NotFound = std::u32string_view::npos;

static unsigned digitValue(char32_t C) {
  if (isDigit(C))
    return C - '0';
  const char32_t Lower = C | 0x20U;
  return Lower >= 'a' && Lower <= 'z' ? Lower - 'a' + 10 : 36;
}

static void fail(Token &Out, std::string Message) {
  Out.Form = Token::Kind::Error;
  Out.Text = std::move(Message);
}

Lexer::Lexer(std::u32string_view Text, Position Start) : Text(Text), At(Start) {
  At.Offset = 0;
  if (Text.starts_with(U"#!"))
    skip(std::min(Text.find('\n'), Text.size()));
}

char32_t Lexer::peek(size_t Ahead) const {
  return At.Offset + Ahead < Text.size() ? Text[At.Offset + Ahead] : End;
}

char32_t Lexer::take() {
  const char32_t C = peek();
  if (C == End)
    return C;
  ++At.Offset;
  At.Line += C == '\n' ? 1 : 0;
  At.Column = C == '\n' ? 1 : At.Column + 1;
  return C;
}

void Lexer::skip(size_t Count) {
  while (Count-- > 0)
    take();
}

std::string Lexer::takeWhile(bool (*Belongs)(char32_t)) {
  std::string Taken;
  while (peek() != End && Belongs(peek()))
    appendUtf8(Taken, take());
  return Taken;
}

/// Block comments nest in SWI-Prolog, but in no other Prolog. If they do not balance, the file was
/// written for another system, and is read without nesting from then on.
bool Lexer::skipBlockComment() {
  size_t Depth = 1;
  for (size_t I = 3; CommentsNest && peek(I) != End; ++I) {
    if (peek(I - 1) == '/' && peek(I) == '*')
      ++Depth;
    if (peek(I - 1) == '*' && peek(I) == '/' && --Depth == 0) {
      skip(I + 1);
      return true;
    }
  }
  CommentsNest = false;
  const size_t Close = Text.find(U"*/", At.Offset + 2);
  if (Close != NotFound)
    skip(Close + 2 - At.Offset);
  return Close != NotFound;
}

/// Returns false at a block comment that never ends.
bool Lexer::skipLayout() {
  while (true) {
    if (isLayout(peek())) {
      take();
    } else if (peek() == '%') {
      take();
      const size_t Length = std::min(Text.find('\n', At.Offset), Text.size()) - At.Offset;
      Comments.push_back({At, Text.substr(At.Offset, Length)});
      skip(Length);
    } else if (peek() != '/' || peek(1) != '*') {
      return true;
    } else {
      const size_t Inside = At.Offset + 2;
      if (!skipBlockComment())
        return false;
      BlockComments.push_back(Text.substr(Inside, At.Offset - 2 - Inside));
    }
  }
}

Token Lexer::next() {
  Token Out;
  const size_t Before = At.Offset;
  const bool Closed = skipLayout();
  Out.Start = At;
  Out.AfterLayout = At.Offset != Before;
  const char32_t C = peek();
  if (C == End)
    return Out;
  if (!Closed) {
    skip(Text.size() - At.Offset);
    fail(Out, "this comment has no closing '*/'");
  } else if (isDigit(C)) {
    lexNumber(Out);
  } else if (isWordCharacter(C)) {
    Out.Form = startsVariable(C) ? Token::Kind::Variable : Token::Kind::Atom;
    Out.Text = takeWhile(isWordCharacter);
  } else if (C == '\'' || C == '"' || C == '`') {
    lexQuoted(Out);
  } else if (C == '.' && (peek(1) == End || peek(1) == '%' || isLayout(peek(1)))) {
    take();
    Out.Form = Token::Kind::FullStop;
  } else if (isSymbol(C)) {
    Out.Form = Token::Kind::Atom;
    Out.Text = takeWhile(isSymbol);
  } else if (std::u32string_view(U"!;()[]{},|").find(C) != NotFound) {
    Out.Form = C == '!' || C == ';' ? Token::Kind::Atom : Token::Kind::Punctuation;
    appendUtf8(Out.Text, take());
  } else {
    fail(Out, "unexpected character with code " + std::to_string(take()));
  }
  return Out;
}

/// Digits may be grouped, as in `1_000` and `1 000`. The value saturates at `IntegerBound`.
std::optional<Int> Lexer::lexDigits(unsigned Base) {
  if (digitValue(peek()) >= Base)
    return std::nullopt;
  Int Value = 0;
  while (digitValue(peek()) < Base) {
    Value = std::min(IntegerBound, Value * Base + digitValue(take()));
    size_t Separator = peek() == '_' || (peek() == ' ' && isDigit(peek(1))) ? 1 : 0;
    while (peek() == '_' && isLayout(peek(Separator)))
      ++Separator;
    if (digitValue(peek(Separator)) < Base)
      skip(Separator);
  }
  return Value;
}

bool Lexer::lexCharacterCode(Token &Out) {
  if (peek() != '0' || peek(1) != '\'')
    return false;
  skip(2);
  std::u32string Code;
  if (peek() == '\\')
    lexEscape(Code);
  else if (peek() != End)
    Code += take();
  if (Code == U"'" && Text[At.Offset - 2] != '\\' && peek() == '\'')
    take();
  if (Code.size() == 1)
    Out.Value = Term::integer(Code[0]);
  else
    fail(Out, "expected a character after 0'");
  return true;
}

/// Reads a fraction and an exponent, if any follows the digits that began at \p Start.
bool Lexer::lexFloat(Token &Out, size_t Start) {
  const size_t Whole = At.Offset;
  if (!std::all_of(Text.begin() + Start, Text.begin() + Whole, isDigit))
    return false;
  if (peek() == '.' && isDigit(peek(1))) {
    take();
    takeWhile(isDigit);
    const std::u32string_view Suffix = Text.substr(At.Offset, 3);
    if ((Suffix == U"Inf" || Suffix == U"NaN") && !isWordCharacter(peek(3))) {
      skip(3);
      Out.Value = Term::floating(Suffix == U"Inf" ? std::numeric_limits<double>::infinity()
                                                  : std::numeric_limits<double>::quiet_NaN());
      return true;
    }
  }
  bool Small = false;
  const size_t Sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
  if ((peek() == 'e' || peek() == 'E') && isDigit(peek(1 + Sign))) {
    Small = peek(1) == '-';
    skip(1 + Sign);
    takeWhile(isDigit);
  }
  if (At.Offset == Whole)
    return false;
  const std::string Digits = toUtf8(Text.substr(Start, At.Offset - Start));
  double Value = 0;
  if (std::from_chars(Digits.data(), Digits.data() + Digits.size(), Value).ec != std::errc() &&
      !Small)
    fail(Out, "this number is too large for a float");
  Out.Value = Term::floating(Value);
  return true;
}

void Lexer::lexNumber(Token &Out) {
  Out.Form = Token::Kind::Number;
  if (lexCharacterCode(Out))
    return;
  const size_t Start = At.Offset;
  std::optional<Int> Value;
  if (const size_t Prefix = std::u32string_view(U"box").find(peek(1));
      peek() == '0' && Prefix != NotFound) {
    const unsigned Base = Prefix == 0 ? 2 : 8 * static_cast<unsigned>(Prefix);
    if (digitValue(peek(2)) < Base) {
      skip(2);
      Value = lexDigits(Base);
    }
  }
  if (!Value) {
    const Int Decimal = lexDigits(10).value_or(0);
    if (lexFloat(Out, Start))
      return;
    Value = Decimal;
    if (peek() == '\'' && Decimal >= 2 && Decimal <= 36 && digitValue(peek(1)) < Decimal) {
      take();
      Value = lexDigits(static_cast<unsigned>(Decimal));
    } else if (peek() == 'r' && isDigit(peek(1))) {
      take();
      lexDigits(10);
      Value.reset();
    }
  }
  Out.Value = Value && *Value < IntegerBound
                  ? Term::integer(*Value)
                  : inexact(toUtf8(Text.substr(Start, At.Offset - Start)));
}

/// Reads what follows a backslash, and appends the character that it stands for, if any.
bool Lexer::lexEscape(std::u32string &Out) {
  constexpr std::u32string_view Letters = U"abfnrtves\\'\"`";
  constexpr std::u32string_view Meanings = U"\a\b\f\n\r\t\v\x1B \\'\"`";
  take();
  if (const size_t Index = Letters.find(peek()); Index != NotFound) {
    take();
    Out += Meanings[Index];
    return true;
  }
  if (peek() == 'c' || peek() == '\n') {
    const bool SkipLines = take() == 'c';
    while (isLayout(peek()) && (SkipLines || peek() != '\n'))
      take();
    return true;
  }
  const unsigned Base = isDigit(peek()) ? 8 : 16;
  const char32_t Marker = Base == 8 ? U'0' : take();
  if (std::u32string_view(U"0xuU").find(Marker) == NotFound)
    return false;
  const unsigned Width = (Marker == 'u' ? 4 : 0) + (Marker == 'U' ? 8 : 0);
  char32_t Code = 0;
  unsigned Count = 0;
  for (; digitValue(peek()) < Base && (Width == 0 || Count < Width); ++Count)
    Code = std::min<char32_t>(0x110000, Code * Base + digitValue(take()));
  if (Width == 0 && peek() == '\\')
    take();
  Out += Code;
  return Count >= std::max(Width, 1U) && Code <= 0x10FFFF;
}

void Lexer::lexQuoted(Token &Out) {
  const char32_t Quote = take();
  const Position Inside = At;
  std::u32string Content;
  std::optional<Position> BadEscape;
  while (peek() != Quote || peek(1) == Quote) {
    if (peek() == End) {
      // Lexing resumes just after the opening quote, so that the rest of the file can still be
      // read.
      At = Inside;
      fail(Out, "this quote is never closed");
      return;
    }
    const Position Here = At;
    if (peek() != '\\') {
      Content += take();
      skip(Content.back() == Quote ? 1 : 0);
    } else if (const size_t Length = Content.size(); lexEscape(Content)) {
      continue;
    } else if (KeepsUnknownEscapes) {
      At = Here;
      Content.resize(Length);
      Content += take();
    } else if (!BadEscape) {
      BadEscape = Here;
    }
  }
  take();
  Out.Text = toUtf8(Content);
  if (Quote == '\'')
    Out.Form = Token::Kind::QuotedAtom;
  else
    Out.Form = Quote == '"' ? Token::Kind::String : Token::Kind::BackQuoted;
  if (BadEscape) {
    Out.Start = *BadEscape;
    fail(Out, "unknown escape sequence; write '\\\\' for a backslash");
  }
}

} // namespace chrconf::prolog
