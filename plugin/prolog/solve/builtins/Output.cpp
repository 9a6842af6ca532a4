// `write`, `format` and their kin. Each goal that prints gives one effect.

#include "ir/prolog/Floats.h"
#include "prolog/read/Text.h"
#include "prolog/solve/builtins/Numbers.h"
#include "prolog/solve/builtins/Text.h"
#include "prolog/solve/builtins/WriteTerm.h"

#include <charconv>
#include <cmath>

namespace chrconf::prolog {
namespace {

constexpr Int MaxRepeats = 10000;

size_t repeatCount(Interpreter &P, Int Count) {
  machine::Meter::require(Count <= MaxRepeats);
  const auto Repeats = static_cast<size_t>(std::max<Int>(Count, 0));
  P.spend(Repeats);
  return Repeats;
}

/// Expands the directives of one `format`.
class Formatter {
public:
  /// The text will start at \p Column.
  Formatter(Interpreter &P, const Term &Given, size_t Column)
      : P(P), StartColumn(Column), LastStop(Column) {
    if (!isNil(P.skipList(Given, Operands)))
      Operands = {Given};
  }

  std::string expand(const std::u32string &Text) {
    P.spend(Text.size());
    for (size_t At = 0; At < Text.size(); ++At) {
      if (Text[At] != '~') {
        append({Text[At]});
        continue;
      }
      const std::optional<Int> Number = readNumber(Text, ++At);
      if (At >= Text.size())
        P.raise();
      directive(Text[At], Number);
    }
    if (Used < Operands.size())
      P.raise();
    return toUtf8(Out);
  }

private:
  const Term &next() {
    if (Used == Operands.size())
      P.raise();
    return P.walk(Operands[Used++]);
  }

  std::optional<Int> readNumber(const std::u32string &Text, size_t &At) {
    if (At + 1 < Text.size() && Text[At] == '`')
      return Text[(At += 2) - 1];
    if (At < Text.size() && Text[At] == '*') {
      ++At;
      return repeatCount(P, P.integerOf(next()));
    }
    std::optional<Int> Number;
    for (; At < Text.size() && isDigit(Text[At]); ++At)
      Number = repeatCount(P, 10 * Number.value_or(0) + (Text[At] - '0'));
    return Number;
  }

  void append(const std::u32string &Text) {
    Out += Text;
    if (const size_t Break = Text.rfind('\n'); Break != std::u32string::npos) {
      LineStart = Out.size() - (Text.size() - Break - 1);
      StartColumn = LastStop = 0;
      Fills.clear();
    }
  }
  void put(const std::string &Text) { append(fromUtf8(Text)); }

  void directive(char32_t Letter, std::optional<Int> Number) {
    switch (Letter) {
    case 'w':
      return put(writeTerm(P, next()));
    case 'p':
    case 'q':
      return put(writeTerm(P, next(), Quoting::Quoted));
    case 'a':
    case 's': {
      const Term &Text = next();
      if (Letter == 'a' ? Text.arity() > 0 || isNil(Text) : !isCons(Text) && !isString(Text))
        P.giveUp();
      return put(textOf(P, Text));
    }
    case 'd':
    case 'D':
      return integer(Letter == 'D', Number);
    case 'e':
    case 'f':
      return real(Letter == 'e', Number);
    case 'c': {
      const std::string Character = textOf(P, P.list({Term::integer(P.integerOf(next()))}));
      return append(std::u32string(repeatCount(P, Number.value_or(1)), fromUtf8(Character)[0]));
    }
    case 'n':
      return append(std::u32string(repeatCount(P, Number.value_or(1)), '\n'));
    case 'N':
      return put(column() == 0 ? "" : "\n");
    case '~':
      return put("~");
    case 'i':
      next();
      return;
    case 't':
      Fills.emplace_back(Out.size(), static_cast<char32_t>(Number.value_or(' ')));
      return;
    case '|':
      return stopAt(static_cast<size_t>(Number.value_or(column())));
    case '+':
      return stopAt(LastStop + static_cast<size_t>(Number.value_or(8)));
    default:
      P.giveUp();
    }
  }

  void integer(bool Groups, std::optional<Int> Decimals) {
    const Term &Value = next();
    if (Decimals.value_or(0) != 0 || Value.arity() > 0)
      P.giveUp();
    if (!isInteger(Value))
      P.raise();
    std::string Text = toString(Value.intValue());
    const size_t First = Value.intValue() < 0 ? 1 : 0;
    for (size_t At = Text.size(); Groups && At > First + 3;)
      Text.insert(At -= 3, ",");
    put(Text);
  }

  void real(bool HasExponent, std::optional<Int> Decimals) {
    constexpr Int MaxDecimals = 15;
    const std::optional<double> Value = exactDouble(valueOf(P, next()));
    if (!Value || !std::isfinite(*Value) || Decimals > MaxDecimals)
      P.giveUp();
    std::array<char, 400> Buffer{};
    put({Buffer.data(),
         std::to_chars(Buffer.data(), Buffer.data() + Buffer.size(), *Value,
                       HasExponent ? std::chars_format::scientific : std::chars_format::fixed,
                       static_cast<int>(Decimals.value_or(6)))
             .ptr});
  }

  size_t column() const { return StartColumn + Out.size() - LineStart; }

  /// Pads the text since the last column stop, so that it ends at \p Column.
  void stopAt(size_t Column) {
    const size_t Padding = repeatCount(P, Int{Column} - Int{column()});
    if (Fills.empty())
      Fills.emplace_back(Out.size(), ' ');
    for (size_t I = Fills.size(); I-- > 0;) {
      const bool GetsMore = Fills.size() - I <= Padding % Fills.size();
      Out.insert(Fills[I].first, Padding / Fills.size() + (GetsMore ? 1 : 0), Fills[I].second);
    }
    Fills.clear();
    LastStop = column();
  }

  Interpreter &P;
  Terms Operands;
  size_t Used = 0;
  std::u32string Out;
  size_t LineStart = 0; ///< Where in `Out` the last line starts, at `StartColumn`.
  size_t StartColumn;
  size_t LastStop;
  std::vector<std::pair<size_t, char32_t>> Fills;
};

std::string formatted(Interpreter &P, const Term &Text, const Term &Operands, size_t Column) {
  return Formatter(P, Operands, Column).expand(fromUtf8(textOf(P, Text)));
}

bool formatTo(Interpreter &P, Arguments A) {
  const Term &Sink = P.walk(A[0]);
  for (const auto &[Text, Form] : {std::pair("atom", TextForm::Atom),
                                   {"string", TextForm::String},
                                   {"codes", TextForm::Codes},
                                   {"chars", TextForm::Chars}}) {
    if (!is(Sink, Text, 1))
      continue;
    // The name of a variable would become data.
    if (P.bindings().firstVariableIn(A[2]) != nullptr)
      P.giveUp();
    return P.unify(Sink.arg(0), textAs(P, Form, formatted(P, A[1], A[2], 0)));
  }
  return P.thenLibrary(P.build("$on_stream", {Sink, P.build("format", {A[1], A[2]})}));
}

template <Quoting How, bool EndsLine = false>
bool writeOut(Interpreter &P, Arguments A) {
  P.print(writeTerm(P, A[0], How) + (EndsLine ? "\n" : ""));
  return true;
}

} // namespace

void addOutput(Procedures &Table) {
  Table.add("write", 1, writeOut<Quoting::None>);
  Table.add("writeln", 1, writeOut<Quoting::None, true>);
  Table.add("writeq", 1, writeOut<Quoting::Quoted>);
  Table.add("write_canonical", 1, writeOut<Quoting::Canonical>);
  Table.add("print", 1, [](Interpreter &P, Arguments A) {
    if (P.findOwn({"portray", 1}) != nullptr)
      P.giveUp();
    return writeOut<Quoting::Quoted>(P, A);
  });
  Table.add("nl", 0, [](Interpreter &P, Arguments) {
    P.print("\n");
    return true;
  });
  Table.add("tab", 1, [](Interpreter &P, Arguments A) {
    P.print(std::string(repeatCount(P, P.integerOf(valueOf(P, A[0]))), ' '));
    return true;
  });
  Table.add("format", 2, [](Interpreter &P, Arguments A) {
    P.print(formatted(P, A[0], A[1], P.column()));
    return true;
  });
  Table.add("format", 3, formatTo);
}

} // namespace chrconf::prolog
