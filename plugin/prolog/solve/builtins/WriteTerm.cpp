#include "prolog/solve/builtins/WriteTerm.h"

#include "ir/Print.h"

#include <charconv>
#include <cmath>

namespace chrconf::prolog {
namespace {

std::string floatAsWritten(double Value) {
  if (!std::isfinite(Value))
    return std::isnan(Value) ? "1.5NaN" : (Value < 0 ? "-1.0Inf" : "1.0Inf");
  const bool IsPlain = Value == 0 || (std::fabs(Value) >= 1e-4 && std::fabs(Value) < 1e15);
  std::array<char, 64> Buffer{};
  const auto Form = IsPlain ? std::chars_format::fixed : std::chars_format::scientific;
  std::string Text(Buffer.data(),
                   std::to_chars(Buffer.data(), Buffer.data() + Buffer.size(), Value, Form).ptr);
  if (Text.find('.') == std::string::npos)
    Text.insert(std::min(Text.find('e'), Text.size()), ".0");
  if (const size_t Exponent = Text.find("e-0"); Exponent != std::string::npos)
    Text.erase(Exponent + 2, 1);
  return Text;
}

class TermWriter {
public:
  TermWriter(Interpreter &P, Quoting How) : P(P), Table(*P.program().Syntax), How(How) {}

  std::string text(const Term &T) {
    write(T, Top);
    return std::move(Out);
  }

private:
  static constexpr int Top = 1200;
  static constexpr int InArgument = 999;

  /// Whether the two characters would be read as parts of one token.
  static bool wouldJoin(char A, char B) {
    const auto IsWord = [](char C) {
      return std::isalnum(static_cast<unsigned char>(C)) != 0 || C == '_' ||
             static_cast<unsigned char>(C) >= 0x80;
    };
    const auto IsSign = [](char C) {
      return std::string_view("+-*/\\^<>=~:.?@#&$").find(C) != std::string_view::npos;
    };
    return (IsWord(A) && IsWord(B)) || (IsSign(A) && IsSign(B));
  }

  /// Returns whether it needed a space before it.
  bool token(std::string_view Text) {
    P.spend(2 + Text.size() / 8);
    const bool Separates = !Out.empty() && !Text.empty() && wouldJoin(Out.back(), Text.front());
    Out += Separates ? " " : "";
    Out += Text;
    return Separates;
  }

  bool atom(Name Text) { return token(How == Quoting::None ? Text.str() : prologAtom(Text.str())); }

  bool isOperator(Name Text) const {
    return Table.find(Text, Fixity::Prefix) || Table.find(Text, Fixity::Infix) ||
           Table.find(Text, Fixity::Postfix);
  }

  /// \p Most is the highest priority that needs no parentheses.
  void write(const Term &T, int Most) {
    if (T.isVariable()) {
      token("_");
    } else if (isNumber(T)) {
      token(isFloat(T) ? floatAsWritten(T.floatValue()) : toString(T.intValue()));
    } else if (isString(T)) {
      token(How == Quoting::None ? T.name().str() : quote(T.name().str(), '"', Syntax::Prolog));
    } else if (isCons(T)) {
      list(T);
    } else if (T.arity() == 0) {
      atom(T.name());
    } else if (is(T, "{}", 1)) {
      Out += '{';
      write(T.arg(0), Top);
      Out += '}';
    } else if (How == Quoting::Canonical || !(numbered(T) || operation(T, Most))) {
      atom(T.name());
      for (const Term &Arg : T.args()) {
        Out += &Arg == T.args().data() ? '(' : ',';
        write(Arg, InArgument);
      }
      Out += ')';
    }
  }

  void list(const Term &Cells) {
    const Term *Rest = &Cells;
    for (; isCons(*Rest); Rest = &Rest->arg(1)) {
      Out += Rest == &Cells ? '[' : ',';
      write(Rest->arg(0), InArgument);
    }
    if (!isNil(*Rest)) {
      Out += '|';
      write(*Rest, InArgument);
    }
    Out += ']';
  }

  bool numbered(const Term &T) {
    constexpr int Letters = 26;
    if (!is(T, "$VAR", 1) || !isInteger(T.arg(0)) || T.arg(0).intValue() < 0)
      return false;
    const Int Number = T.arg(0).intValue();
    token(static_cast<char>('A' + Number % Letters) +
          (Number < Letters ? "" : toString(Number / Letters)));
    return true;
  }

  void operand(const Term &T, int Most) {
    const bool Brackets = isAtom(T) && isOperator(T.name());
    Out += Brackets ? "(" : "";
    write(T, Most);
    Out += Brackets ? ")" : "";
  }

  /// Returns false, and writes nothing, if the functor of \p T is no operator.
  bool operation(const Term &T, int Most) {
    const Operator Prefix = T.arity() == 1 ? Table.find(T.name(), Fixity::Prefix) : Operator();
    const Operator Form =
        Prefix ? Prefix : Table.find(T.name(), T.arity() == 1 ? Fixity::Postfix : Fixity::Infix);
    if (!Form || T.arity() > 2)
      return false;
    Out += Form.Priority > Most ? "(" : "";
    if (Prefix) {
      atom(T.name());
      const size_t Start = Out.size();
      operand(T.arg(0), Form.Right);
      const bool IsSign = is(T, "-", 1) && isNumber(T.arg(0));
      if (Start < Out.size() &&
          (Out[Start] == '(' || Out[Start] == '{' || (IsSign && Out[Start] != ' ')))
        Out.insert(Start, " ");
    } else {
      operand(T.arg(0), Form.Left);
      if (isAnyOf(T, {",", "|"}, 2))
        Out += T.name().str();
      else if (atom(T.name()) && T.arity() == 2)
        Out += ' ';
      if (T.arity() == 2)
        operand(T.arg(1), Form.Right);
    }
    Out += Form.Priority > Most ? ")" : "";
    return true;
  }

  Interpreter &P;
  const Operators &Table;
  Quoting How;
  std::string Out;
};

} // namespace

std::string writeTerm(Interpreter &P, const Term &T, Quoting How) {
  return TermWriter(P, How).text(P.resolve(T));
}

} // namespace chrconf::prolog
