#include "prolog/emit/CxxFile.h"

#include "ir/Print.h"
#include "prolog/read/Text.h"

#include <algorithm>
#include <utility>

namespace chrconf::prolog {

/// C++'s keywords, and the macros in lower case that the standard headers may define.
static constexpr std::string_view Reserved =
    " alignas alignof alloca and and_eq asm assert auto bitand bitor bool break case catch char "
    "char16_t char32_t char8_t chr class co_await co_return co_yield compl concept const "
    "const_cast consteval constexpr constinit continue decltype default delete do double "
    "dynamic_cast else enum errno explicit export extern false float for friend goto i386 if "
    "import inline int linux long math_errhandling module mutable namespace new noexcept not "
    "not_eq nullptr "
    "offsetof operator or or_eq private protected public register reinterpret_cast requires "
    "return short signed sizeof static static_assert static_cast std stderr stdin stdout struct "
    "switch template this thread_local throw true try typedef typeid typename typeof union unix "
    "unsigned using va_arg va_copy va_end va_start virtual void volatile wchar_t while xor xor_eq ";

bool mayBeMacro(const std::string &Word) {
  const auto Capitals =
      std::count_if(Word.begin(), Word.end(), [](char C) { return C >= 'A' && C <= 'Z'; });
  const bool HasLower = std::any_of(Word.begin(), Word.end(), [](char C) { return C >= 'a'; });
  return Word.starts_with("PRI") || Word.starts_with("SCN") ||
         isAmong(Word, " L_ctermid L_cuserid L_tmpnam P_tmpdir NULL NAN ") ||
         (!HasLower && ((Capitals >= 3 && Word[0] == 'E') || Capitals >= 4 ||
                        (Capitals >= 2 && Word.find('_') != std::string::npos)));
}

/// Words for the symbols that Prolog programs use as functors.
static std::string spelledOut(const std::string &Text) {
  static const std::map<std::string_view, const char *> Words = {
      {"[]", "nil"},   {"[|]", "cons"}, {"{}", "braces"}, {",", "comma"},    {"+", "plus"},
      {"-", "minus"},  {"*", "times"},  {"/", "slash"},   {":", "colon"},    {"::", "colons"},
      {"=", "equals"}, {"<", "less"},   {">", "greater"}, {"=<", "at_most"}, {">=", "at_least"},
      {"->", "arrow"}, {"..", "range"}, {"^", "caret"},   {";", "semicolon"}};
  const auto Found = Words.find(Text);
  return Found != Words.end() ? Found->second : wordOf(Text);
}

std::string CxxFile::identifier(const std::string &Wanted, const char *Fallback) {
  std::string Word = spelledOut(Wanted);
  if (Word.empty() || isDigit(Word[0]))
    Word = Fallback + (Word.empty() ? "" : "_" + Word);
  // Capitals are left to variables and macros.
  if (Word[0] <= 'Z')
    for (char &C : Word)
      C = C >= 'A' && C <= 'Z' ? static_cast<char>(C - 'A' + 'a') : C;
  return Names.take(isAmong(Word, Reserved) ? Word + "_" : Word);
}

static std::string typeText(const Parameter &P, const Constraint &C) {
  if (P.Ty.is(TypeKind::Number))
    throw Unconvertible{"C++ has no type for the 'number' in the declaration of '" +
                        C.Symbol.str() + "'; declare it 'int' or 'float'"};
  if (!P.Ty.isScalar())
    return P.Ground ? "chr::ground_term" : "chr::term";
  const std::string Scalar = P.Ty.is(TypeKind::Float) ? "double" : "std::int64_t";
  return P.Ground ? Scalar : "chr::logical<" + Scalar + ">";
}

std::string cxxString(const std::string &Text) { return quote(Text, '"', Syntax::Cxx); }

Name CxxFile::constraint(const Constraint &C) {
  const Functor F{C.Symbol, C.Parameters.size()};
  if (!Constraints.contains(F)) {
    std::string Types;
    for (const Parameter &P : C.Parameters)
      Types += ", " + typeText(P, C);
    Constraints[F] = identifier(C.Symbol.str(), "relation");
    ConstraintText += "inline constexpr chr::constraint<" + cxxString(C.Symbol.str()) + Types +
                      "> " + Constraints[F].str() + ";\n";
  }
  return Constraints[F];
}

Name CxxFile::identifierOf(const Functor &F) const {
  const auto Found = Constraints.find(F);
  return Found != Constraints.end() ? Found->second : Name();
}

Name CxxFile::functor(const Functor &F) {
  if (F.first.str().find('\0') != std::string::npos)
    throw Unconvertible{"a name in C++ cannot hold the character 0"};
  Name &Identifier = Functors[F];
  if (Identifier.empty()) {
    Identifier = identifier(F.first.str(), "symbol");
    FunctorText += "inline constexpr chr::functor<" + cxxString(F.first.str()) + ", " +
                   std::to_string(F.second) + "> " + Identifier.str() + ";\n";
  }
  return Identifier;
}

Name CxxFile::effect(const std::string &Wanted, const std::string &Definition) {
  Name &Identifier = Effects[Definition];
  if (Identifier.empty()) {
    Identifier = identifier(Wanted, "output");
    const std::string Callable = Names.take("do_" + Identifier.str());
    EffectText += "inline void " + Callable + Definition + "\ninline constexpr chr::effect<" +
                  cxxString(Identifier.str()) + ", " + Callable + "> " + Identifier.str() + ";\n";
  }
  return Identifier;
}

Name CxxFile::integerTest() {
  if (IntegerTest.empty()) {
    IntegerTest = identifier("integer", "");
    FunctorText +=
        "inline constexpr chr::function<\"integer\", [](const chr::ground_term &term) {\n"
        "  return term.is_integer();\n}> " +
        IntegerTest.str() + ";\n";
  }
  return IntegerTest;
}

Name CxxFile::binaryFunction(const std::string &Wanted, const std::string &Operand,
                             const std::string &Result) {
  Name &Identifier = BinaryFunctions[Result];
  if (Identifier.empty()) {
    Identifier = identifier(Wanted, "");
    FunctorText += "inline constexpr chr::function<" + cxxString(Identifier.str()) + ", [](" +
                   Operand + " x, " + Operand + " y) {\n  return " + Result + ";\n}> " +
                   Identifier.str() + ";\n";
  }
  return Identifier;
}

std::string CxxFile::text(const std::string &Label, const std::string &Members) {
  constexpr size_t Width = 90;
  std::string VariableText;
  std::string Line;
  for (const Name Variable : Variables) {
    Line += (Line.empty() ? "" : ", ") + Variable.str();
    if (Line.size() > Width - 10 || Variable == *Variables.rbegin())
      VariableText += "CHR_VARS(" + std::exchange(Line, "") + ");\n";
  }
  const std::string Program =
      identifier(Names.isTaken(wordOf(Label)) ? Label + "_rules" : Label, "rules");
  // The declarations go in a namespace, so that constraints such as `link` and `time` do not clash
  // with the C library.
  const std::string Space = wordOf(wordOf(Label).empty() ? Program : "chr_" + Label);
  std::string PrinterText;
  for (const std::string_view Code : Printers)
    PrinterText += std::string(Code) + "\n";
  if (!Printers.empty())
    PrinterText = "namespace prolog_ {\n\n" + PrinterText + "} // namespace prolog_\n\n";
  return "// The CHR program " + cxxString(Label) + ", converted from Prolog by chrconf.\n" +
         "#include <chr/chr.hpp>\n\n" +
         (Printers.empty() ? "" : "#include <cctype>\n#include <charconv>\n#include <cmath>\n") +
         "#include <cstdint>\n" + (EffectText.empty() ? "" : "#include <iostream>\n") +
         (Printers.empty() ? "" : "#include <string>\n") + "\nnamespace " + Space + " {\n\n" +
         PrinterText + ConstraintText + FunctorText + VariableText +
         (EffectText.empty() ? "" : "\n") + EffectText + "\ninline constexpr chr::program " +
         Program + "{\n" + Members + "};\n\n} // namespace " + Space + "\n";
}

} // namespace chrconf::prolog
