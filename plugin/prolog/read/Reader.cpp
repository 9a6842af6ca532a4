#include "prolog/read/Reader.h"

#include "ir/Program.h"
#include "prolog/PrologTerms.h"
#include "prolog/read/Text.h"

#include <algorithm>

namespace chrconf::prolog {
namespace {

using Kind = Token::Kind;

constexpr int AnyPriority = 1201;
/// Bounds the memory for reading one clause. It is far above any clause that people write.
constexpr size_t MaxTokens = 1000000;

struct Operand {
  Term Value; ///< Null after an error.
  int Priority = 0;
  size_t Depth = 0;
  bool IsPrefixed = false; ///< It is a prefix operator with its operand.
};

struct PendingOperator {
  const Token *Source = nullptr;
  Name Symbol;
  Fixity Where = Fixity::Infix;
  Operator Entry;
};

/// One expression's operands, and the operators that still wait for theirs.
struct Stacks {
  std::vector<Operand> Operands;
  std::vector<PendingOperator> Waiting;
  bool AfterOperand = false;
};

std::string describe(const Token &T) {
  if (T.endsClause())
    return T.Form == Kind::FullStop ? "the full stop" : "the end of the file";
  if (T.Form == Kind::Number)
    return "a number";
  const bool Quoted = T.Form == Kind::QuotedAtom || T.Form == Kind::String ||
                      T.Form == Kind::BackQuoted || T.Text.size() > 60;
  return Quoted ? "this text" : "'" + T.Text + "'";
}

/// Parses the tokens of one sentence. Only brackets make it recurse.
class Parser {
public:
  Parser(const std::vector<Token> &Tokens, const SyntaxSettings &Syntax, bool Lenient,
         Sentence &Out)
      : Tokens(Tokens), Syntax(Syntax), Lenient(Lenient), Out(Out) {}

  void run() {
    const Term Value = expression("").Value;
    if (Value && peek().Form == Kind::EndOfFile)
      fail(peek(), "expected a full stop before the end of the file");
    else
      Out.Value = Value;
  }

private:
  const Token &peek(size_t Ahead = 0) const {
    return Tokens[std::min(At + Ahead, Tokens.size() - 1)];
  }
  bool touches(char Mark, size_t Ahead = 0) const {
    return peek(Ahead).is(Mark) && !peek(Ahead).AfterLayout;
  }
  bool accept(char Mark) {
    const bool Found = peek().is(Mark);
    At += Found ? 1 : 0;
    return Found;
  }
  bool expect(char Mark) {
    if (accept(Mark))
      return true;
    fail(peek(), std::string("expected '") + Mark + "' before " + describe(peek()));
    return false;
  }
  Operand fail(const Token &Where, std::string Message) {
    if (Out.Error.empty()) {
      Out.Error = std::move(Message);
      Out.ErrorAt = Where.Start;
    }
    return {};
  }

  Operand build(Name Symbol, const std::vector<Operand> &Args, int Priority = 0) {
    size_t Depth = 0;
    Terms Values;
    for (const Operand &Arg : Args) {
      Depth = std::max(Depth, Arg.Depth + 1);
      Values.push_back(Arg.Value);
    }
    // Only the operands that are too deep are replaced, so the top of the clause still shows its
    // head and its kind.
    if (Depth > limits::Nesting) {
      Out.TooDeep = true;
      Depth = 1;
      for (size_t I = 0; I < Args.size(); ++I) {
        if (Args[I].Depth >= limits::Nesting)
          Values[I] = inexact("...");
        else
          Depth = std::max(Depth, Args[I].Depth + 1);
      }
    }
    return {make(Symbol, std::move(Values)), Priority, Depth};
  }

  Operand buildList(const std::vector<Operand> &Items, Operand Tail = {make("[]")}) {
    static const Name Cons = "[|]";
    for (size_t I = Items.size(); I-- > 0;)
      Tail = build(Cons, {Items[I], Tail});
    return Tail;
  }

  bool startsNegativeNumber() const {
    return peek().Form == Kind::Atom && peek().Text == "-" && peek(1).Form == Kind::Number &&
           !peek(1).AfterLayout;
  }

  /// Whether the next token may be read as an operator.
  bool atName(bool AfterOperand) const {
    const Token &T = peek();
    if (T.is(',') || T.is('|'))
      return true;
    if (T.Form == Kind::QuotedAtom)
      return AfterOperand && (Lenient || T.Text == "," || T.Text == "|");
    return T.Form == Kind::Atom &&
           (AfterOperand || (!touches('(', 1) && !startsNegativeNumber() && !startsDict()));
  }

  bool startsDict() const {
    const Token &T = peek();
    return touches('{', 1) && !Lenient &&
           (T.Form == Kind::Variable || T.Form == Kind::QuotedAtom ||
            (T.Form == Kind::Atom &&
             (T.Text == "#" || isWordCharacter(static_cast<unsigned char>(T.Text[0])))));
  }

  /// Called before an operator whose left operand may have priority \p Limit. If a waiting operator
  /// has got no operand, it is read as an atom or as a postfix operator instead.
  void reinterpret(Stacks &S, int Limit) {
    // Other systems lack CHR's prefix operators, so there `rules/1` needs no parentheses.
    if (S.AfterOperand || S.Waiting.empty() ||
        (Limit <= S.Waiting.back().Entry.Priority && !Lenient))
      return;
    PendingOperator &Last = S.Waiting.back();
    if (Last.Where == Fixity::Prefix) {
      S.Operands.push_back({make(Last.Symbol)});
      S.Waiting.pop_back();
      S.AfterOperand = true;
    } else if (const Operator Entry = Syntax.Table.find(Last.Symbol, Fixity::Postfix, Lenient)) {
      Last.Where = Fixity::Postfix;
      Last.Entry = Entry;
      S.AfterOperand = true;
    }
  }

  /// Applies the waiting operators of priority up to \p Limit.
  bool reduce(Stacks &S, int Limit) {
    while (!S.Waiting.empty() && S.Waiting.back().Entry.Priority <= Limit) {
      const PendingOperator Last = S.Waiting.back();
      S.Waiting.pop_back();
      const ptrdiff_t Count = Last.Where == Fixity::Infix ? 2 : 1;
      const std::vector<Operand> Args(S.Operands.end() - Count, S.Operands.end());
      S.Operands.erase(S.Operands.end() - Count, S.Operands.end());
      // ECLiPSe reads `X = \+ a`, which has only one meaning.
      const bool IsPlain = Lenient && Syntax.IsForOlderSystem && Args.back().IsPrefixed;
      if ((Last.Where != Fixity::Prefix && Args.front().Priority > Last.Entry.Left) ||
          (Last.Where != Fixity::Postfix && Args.back().Priority > Last.Entry.Right && !IsPlain)) {
        fail(*Last.Source, "operator priority clash at '" + Last.Symbol.str() +
                               "'; put its operand in parentheses");
        return false;
      }
      S.Operands.push_back(build(Last.Symbol, Args, Last.Entry.Priority));
      S.Operands.back().IsPrefixed = Last.Where == Fixity::Prefix;
    }
    return true;
  }

  /// Takes the next token as an operator, if it is one here.
  bool shiftOperator(Stacks &S) {
    if (!atName(S.AfterOperand))
      return false;
    const Name Symbol = peek().Text;
    for (const Fixity Where : {Fixity::Prefix, Fixity::Infix, Fixity::Postfix}) {
      const Operator Entry = Syntax.Table.find(Symbol, Where, Lenient);
      if (!Entry)
        continue;
      if (Where != Fixity::Prefix)
        reinterpret(S, Entry.Left);
      if (S.AfterOperand == (Where == Fixity::Prefix))
        continue;
      if (Where != Fixity::Prefix)
        reduce(S, Entry.Left);
      S.Waiting.push_back({&peek(), Symbol, Where, Entry});
      S.AfterOperand = Where == Fixity::Postfix;
      ++At;
      return true;
    }
    return false;
  }

  /// Reads up to the end of the clause or one of the punctuation marks in \p Stops.
  Operand expression(std::string_view Stops) {
    Stacks S;
    while (Out.Error.empty()) {
      const Token &T = peek();
      if (T.endsClause() ||
          (T.Form == Kind::Punctuation && Stops.find(T.Text[0]) != std::string_view::npos))
        break;
      if (T.Form == Kind::Error)
        return fail(T, T.Text);
      if (shiftOperator(S))
        continue;
      if (S.AfterOperand && (T.is(')') || T.is(']') || T.is('}')))
        return fail(T, "unmatched " + describe(T));
      if (S.AfterOperand)
        return fail(T, "expected an operator, a comma or a full stop before " + describe(T));
      S.Operands.push_back(nestedOperand());
      S.AfterOperand = true;
    }
    if (!Out.Error.empty())
      return {};
    reinterpret(S, AnyPriority);
    if (!S.AfterOperand)
      return fail(peek(), "expected a term before " + describe(peek()));
    return reduce(S, AnyPriority) ? S.Operands.back() : Operand();
  }

  Operand nestedOperand() {
    if (Nesting > limits::Nesting)
      return fail(peek(), "brackets are nested deeper than the limit of " +
                              std::to_string(limits::Nesting));
    ++Nesting;
    Operand Result = operand();
    if (Lenient && Result.Value)
      Result = withSuffix(std::move(Result));
    --Nesting;
    Result.Priority = 0;
    return Result;
  }

  /// Reads what ECLiPSe lets follow a variable or a name: the subscript of `M[I, J]`, the
  /// attributes of `X{...}`, or the fields of `name{...}`. The IR has no term for the last two.
  Operand withSuffix(Operand Base) {
    const Kind Before = Tokens[At - 1].Form;
    const bool IsSubscript = Before == Kind::Variable && touches('[');
    if (!IsSubscript && !(touches('{') && (Before == Kind::Variable || Before == Kind::Atom)))
      return Base;
    const Operand Suffix = operand();
    if (!Suffix.Value)
      return {};
    return IsSubscript ? build("subscript", {Base, Suffix})
                       : build("with", {{inexact("{...}")}, Base, Suffix});
  }

  bool arguments(std::string_view Stops, std::vector<Operand> &Args) {
    do
      Args.push_back(expression(Stops));
    while (Args.back().Value && accept(','));
    return static_cast<bool>(Args.back().Value);
  }

  Operand atomOrCompound(Name Symbol, bool Quoted) {
    if (!touches('('))
      // SWI-Prolog tells the atom '[]' from the empty list, and the IR does not.
      return {Quoted && Symbol.str() == "[]" ? inexact("'[]'") : make(Symbol)};
    ++At;
    if (accept(')'))
      return {inexact(Symbol.str() + "()")};
    std::vector<Operand> Args;
    return arguments(",)", Args) && expect(')') ? build(Symbol, Args) : Operand();
  }

  Operand list() {
    if (accept(']'))
      return atomOrCompound("[]", false);
    std::vector<Operand> Items;
    if (!arguments(",|]", Items))
      return {};
    const Operand Tail = accept('|') ? expression(",|]") : Operand{make("[]")};
    return Tail.Value && expect(']') ? buildList(Items, Tail) : Operand();
  }

  Operand braces() {
    if (accept('}'))
      return atomOrCompound("{}", false);
    const Operand Inner = expression("}");
    return Inner.Value && expect('}') ? build("{}", {Inner}) : Operand();
  }

  Operand dict() {
    At += 2;
    std::vector<Operand> Pairs;
    if ((!peek().is('}') && !arguments(",}", Pairs)) || !expect('}'))
      return {};
    if (!std::all_of(Pairs.begin(), Pairs.end(),
                     [](const Operand &Pair) { return is(Pair.Value, ":", 2); }))
      return fail(Tokens[At - 1], "expected 'key: value' pairs in this dict");
    return build("dict", {{inexact("_")}, buildList(Pairs)});
  }

  Operand text(const std::string &Content, SyntaxSettings::Quotes As) {
    if (As == SyntaxSettings::Quotes::String || As == SyntaxSettings::Quotes::Atom)
      return {As == SyntaxSettings::Quotes::Atom ? make(Content) : Term::string(Content)};
    const std::u32string Characters = fromUtf8(Content);
    if (Characters.size() > limits::Nesting) {
      Out.TooDeep = true;
      return {inexact("...")};
    }
    std::vector<Operand> Items;
    for (const char32_t C : Characters)
      Items.push_back(
          {As == SyntaxSettings::Quotes::Codes ? Term::integer(C) : make(toUtf8({&C, 1}))});
    return buildList(Items);
  }

  Term variable(const std::string &Spelling) {
    if (Spelling == "_")
      return Term::variable(Out.Variables++, Spelling);
    Term &Known = Variables[Spelling];
    if (!Known)
      Known = Term::variable(Out.Variables++, Spelling);
    return Known;
  }

  static Term negate(const Term &Number) {
    if (isInteger(Number))
      return Term::integer(-Number.intValue());
    if (!isFloat(Number))
      return inexact("-" + Number.name().str());
    // Prolog tells -0.0 from 0.0, and the IR does not.
    return Number.floatValue() == 0 ? inexact("-0.0") : Term::floating(-Number.floatValue());
  }

  Operand operand() {
    if (startsDict())
      return dict();
    if (startsNegativeNumber()) {
      At += 2;
      return {negate(Tokens[At - 1].Value)};
    }
    const Token &T = Tokens[At++];
    switch (T.Form) {
    case Kind::Atom:
    case Kind::QuotedAtom:
      return atomOrCompound(T.Text, T.Form == Kind::QuotedAtom);
    case Kind::Variable:
      return {variable(T.Text)};
    case Kind::Number:
      return {T.Value};
    case Kind::String:
      return text(T.Text, Syntax.DoubleQuotes);
    case Kind::BackQuoted:
      return text(T.Text, SyntaxSettings::Quotes::Codes);
    default:
      break;
    }
    if (T.is('[') || T.is('{'))
      return T.is('[') ? list() : braces();
    if (!T.is('('))
      return fail(T, "expected a term before " + describe(T));
    const Operand Inner = expression(")");
    return Inner.Value && expect(')') ? Inner : Operand();
  }

  const std::vector<Token> &Tokens;
  const SyntaxSettings &Syntax;
  bool Lenient;
  Sentence &Out;
  size_t At = 0;
  size_t Nesting = 0;
  std::unordered_map<std::string, Term> Variables;
};

/// Whether \p Tokens, which end a clause, are `name(...)` with its first bracket closed at the end.
bool isOneTerm(const std::vector<Token> &Tokens) {
  if (Tokens.size() < 4 || Tokens[0].Form != Kind::Atom || !Tokens[1].is('(') ||
      Tokens[1].AfterLayout)
    return false;
  size_t Open = 1;
  size_t At = 2;
  for (; At < Tokens.size() && Open > 0; ++At) {
    if (Tokens[At].Form == Kind::Error || Tokens[At].Text == ".")
      return false;
    Open += Tokens[At].is('(') ? 1 : 0;
    Open -= Tokens[At].is(')') ? 1 : 0;
  }
  return Open == 0 && At + 1 == Tokens.size() && Tokens.back().Form == Kind::FullStop;
}

} // namespace

std::optional<Sentence> Reader::next() {
  if (Syntax.IsForOlderSystem)
    Tokens.keepUnknownEscapes();
  std::vector<Token> ClauseTokens{Tokens.next()};
  if (ClauseTokens[0].Form == Kind::EndOfFile)
    return std::nullopt;
  while (!ClauseTokens.back().endsClause()) {
    if (ClauseTokens.size() > MaxTokens)
      ClauseTokens.pop_back();
    ClauseTokens.push_back(Tokens.next());
  }

  Sentence Read;
  Read.Start = ClauseTokens[0].Start;
  if (ClauseTokens.size() > MaxTokens) {
    Read.Error = "this clause is longer than the limit of " + std::to_string(MaxTokens) + " tokens";
    Read.ErrorAt = Read.Start;
  } else {
    Sentence Retried = Read;
    Parser(ClauseTokens, Syntax, false, Read).run();
    if (Read.Value)
      return Read;
    // What SWI-Prolog cannot read may be meant for another Prolog system, so it is parsed again
    // more leniently.
    Parser(ClauseTokens, Syntax, true, Retried).run();
    if (Retried.Value)
      return Retried;
  }

  const size_t From = std::min(Read.Start.Offset, Tokens.offset());
  const std::u32string_view Lost = Text.substr(From, Tokens.offset() - From);
  Read.HasArrow = Lost.find(U"<=>") != Lost.npos || Lost.find(U"==>") != Lost.npos;
  const auto Neck = std::find_if(ClauseTokens.begin(), ClauseTokens.end(), [](const Token &T) {
    return T.Form == Kind::Atom && (T.Text == ":-" || T.Text == "-->" || T.Text == "?-");
  });
  Read.IsOneTerm = isOneTerm(ClauseTokens);
  Read.HasNeck = Neck != ClauseTokens.end();
  ClauseTokens.resize(std::max<size_t>(2, Read.HasNeck ? Neck - ClauseTokens.begin() : 0), Token());
  Read.Opening = std::move(ClauseTokens);
  return Read;
}

} // namespace chrconf::prolog
