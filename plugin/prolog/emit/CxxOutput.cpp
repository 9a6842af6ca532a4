#include "prolog/emit/CxxOutput.h"

#include "ir/Print.h"

namespace chrconf::prolog {

static OutputPiece printed(const Term &T, bool Quoted) {
  if (isAtom(T) || isString(T))
    return {Term::string(Quoted ? Printer{Syntax::Prolog}.term(T) : T.name().str())};
  // A `chr::term` holds neither floats nor integers beyond 64 bits.
  const bool IsText = !T.hasVariables() && !isFloat(T) && anySubterm(T, [&](const Term &Part) {
    return isFloat(Part) ||
           (isInteger(Part) && (Part == T || !Type::integer(64).fits(Part.intValue())));
  });
  return IsText ? OutputPiece{Term::string(Printer{Syntax::Prolog}.term(T))}
                : OutputPiece{T, Quoted};
}

static std::vector<OutputPiece> formatted(const Term &Effect) {
  const Term &Format = Effect.arg(0);
  if ((!isAtom(Format) && !isString(Format)) || isNil(Format))
    refuse(Effect, "has a format that is no fixed text");
  Term Rest = Effect.arity() == 2 ? Effect.arg(1) : make("[]");
  if (!isCons(Rest) && !isNil(Rest) && (!Rest.isVariable() || Rest.type().isScalar()))
    Rest = makeList({Rest});
  std::vector<OutputPiece> Pieces;
  const std::string &Text = Format.name().str();
  for (size_t I = 0; I < Text.size(); ++I) {
    const char Code = Text[I] == '~' && I + 1 < Text.size() ? Text[++I] : '\0';
    if (Code == '\0' || Code == '~' || Code == 'n') {
      Pieces.push_back({Term::string(std::string(1, Code == 'n' ? '\n' : Text[I]))});
    } else if (std::string_view("wpqad").find(Code) != std::string_view::npos && isCons(Rest)) {
      Pieces.push_back(printed(Rest.arg(0), Code == 'p' || Code == 'q'));
      Rest = Term(Rest.arg(1));
    } else {
      refuse(Effect, "needs a list of arguments, and only ~w, ~p, ~q, ~a, ~d and ~n");
    }
  }
  return Pieces;
}

std::vector<OutputPiece> printedBy(const Term &Effect) {
  const Term Goal = make(Effect.name(), Effect.args());
  if (is(Goal, "nl", 0))
    return {{Term::string("\n")}};
  if (isAnyOf(Goal, {"write", "print", "writeq"}, 1))
    return {printed(Goal.arg(0), !is(Goal, "write", 1))};
  if (is(Goal, "writeln", 1))
    return {printed(Goal.arg(0), false), {Term::string("\n")}};
  if (!is(Goal, "format", 1) && !is(Goal, "format", 2))
    refuse(Effect, "is output that only Prolog has; use write, writeln, nl or format");
  return formatted(Effect);
}

const std::string_view FloatPrinter = R"cxx(/// A float, as Prolog writes it.
inline std::string text(double number) {
  if (!std::isfinite(number))
    return std::isnan(number) ? "nan" : (number < 0 ? "-inf" : "inf");
  const double size = std::fabs(number);
  const bool plain = size == 0 || (size >= 1e-4 && size < 1e15);
  const auto form = plain ? std::chars_format::fixed : std::chars_format::scientific;
  char digits[40];
  std::string out(digits, std::to_chars(digits, digits + sizeof digits, number, form).ptr);
  if (const auto zero = out.find("e-0"); zero != out.npos)
    out.erase(zero + 2, 1);
  if (out.find('.') == out.npos)
    out.insert(plain ? out.size() : out.find('e'), ".0");
  return out;
}
)cxx";

const std::string_view TermPrinter =
    R"cxx(/// An atom or a string, as Prolog writes it. The name of a string is in double quotes.
inline std::string text(std::string_view name, bool quoted) {
  std::string out;
  if (name.starts_with('"')) {
    for (std::size_t i = 1; i + 1 < name.size(); ++i) {
      const bool escaped = name[i] == '\\';
      const char c = name[escaped ? ++i : i];
      out += escaped && c == 'n' ? '\n' : (escaped && c == 't' ? '\t' : c);
    }
    return quoted ? std::string(name) : out;
  }
  bool word = !name.empty() && ((name[0] & 0x80) != 0 || (name[0] >= 'a' && name[0] <= 'z'));
  for (const char c : name) {
    word = word && ((c & 0x80) != 0 || c == '_' || std::isalnum(c) != 0);
    out += c == '\n' ? "\\n" : (c == '\'' || c == '\\' ? std::string{'\\', c} : std::string{c});
  }
  const bool symbol = !name.empty() && name.find_first_not_of("+-*/\\^<>=~:.?@#&$") == name.npos;
  const bool solo = name == "[]" || name == "{}" || name == "!" || name == ";";
  return !quoted || word || symbol || solo ? std::string(name) : "'" + out + "'";
}

/// A term, as Prolog writes it. An operator of a priority above `most` gets parentheses.
inline std::string text(const chr::term &term, bool quoted, int most = 1200) {
  if (!term.bound() || term.is_integer())
    return term.to_string();
  const auto is_cons = [](const chr::term &t) { return t.name() == "[|]" && t.arity() == 2; };
  std::string out;
  if (is_cons(term)) {
    chr::term rest = term;
    for (; is_cons(rest); rest = rest[1])
      out += (out.empty() ? "[" : ",") + text(rest[0], quoted, 999);
    return out + (rest.name() == "[]" ? "]" : "|" + text(rest, quoted, 999) + "]");
  }
  constexpr struct {
    std::string_view name;
    int left, own, right;
  } operators[] = {{",", 999, 1000, 1000}, {"=", 699, 700, 699}, {"<", 699, 700, 699},
                   {">", 699, 700, 699},   {"+", 500, 500, 499}, {"-", 500, 500, 499},
                   {"*", 400, 400, 399},   {"/", 400, 400, 399}, {":", 199, 200, 200},
                   {"^", 199, 200, 200}};
  for (const auto &op : operators) {
    if (term.arity() != 2 || term.name() != op.name)
      continue;
    const std::string right = text(term[1], quoted, op.right);
    out = text(term[0], quoted, op.left).append(op.name);
    out += (right.starts_with('-') && op.name != "," ? " " : "") + right;
    return op.own > most ? "(" + out + ")" : out;
  }
  out = text(term.name(), quoted);
  for (std::size_t i = 0; i < term.arity(); ++i)
    out += (i == 0 ? "(" : ",") + text(term[i], quoted, 999);
  return term.arity() == 0 ? out : out + ")";
}
)cxx";

} // namespace chrconf::prolog
