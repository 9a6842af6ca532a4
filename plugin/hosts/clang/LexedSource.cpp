#include "hosts/clang/LexedSource.h"

#include "clang/Lex/Lexer.h"

#include <algorithm>
#include <span>

namespace chrconf::hosts {
namespace {

struct RawToken {
  std::string_view Text;
  size_t Offset;
  unsigned Line;
  bool StartsLine;
};
using RawTokens = std::span<const RawToken>;

std::vector<RawToken> tokensOf(const std::string &Text, const clang::LangOptions &Language) {
  const char *Start = Text.c_str();
  clang::Lexer Input(clang::SourceLocation::getFromRawEncoding(1), Language, Start, Start,
                     Start + Text.size());
  std::vector<RawToken> Tokens;
  const char *Counted = Start;
  unsigned Line = 1;
  clang::Token Next;
  for (Input.LexFromRawLexer(Next); Next.isNot(clang::tok::eof); Input.LexFromRawLexer(Next)) {
    const char *Begin = Start + (Next.getLocation().getRawEncoding() - 1);
    Line += std::count(Counted, Begin, '\n');
    Counted = Begin;
    Tokens.push_back({Next.is(clang::tok::hash) ? "#" : std::string_view(Begin, Next.getLength()),
                      static_cast<size_t>(Begin - Start), Line, Next.isAtStartOfLine()});
  }
  return Tokens;
}

/// Whether \p Rest begins with `chr::`, or with a rule or a program as it is written after `using
/// namespace chr`.
bool beginsRules(RawTokens Rest) {
  if (Rest.size() < 3)
    return false;
  return (Rest[0].Text == "chr" && Rest[1].Text == "::") ||
         (Rest[0].Text == "rule" && Rest[1].Text == "(" && Rest[2].Text.starts_with('"')) ||
         (Rest[0].Text == "constexpr" && Rest[1].Text == "program");
}

bool namesCompilerMacro(const RawToken &Token) {
  for (const char *Prefix : {"__GNU", "__GXX", "__GCC", "__clang", "__llvm", "__has_", "__cpp_"})
    if (Token.Text.starts_with(Prefix))
      return true;
  return false;
}

class SourceScanner {
public:
  explicit SourceScanner(LexedSource &Into) : Into(Into) {}

  void read(RawTokens Rest) {
    while (!Rest.empty()) {
      const auto End = std::find_if(Rest.begin() + 1, Rest.end(),
                                    [](const RawToken &Token) { return Token.StartsLine; });
      const RawTokens Line(Rest.begin(), End);
      if (Line[0].Text == "#")
        readDirective(Line);
      else
        readCode(Line, Statement);
      Rest = Rest.subspan(Line.size());
    }
    // A conditional without its end is an error that Clang reports.
    for (; !Open.empty(); Open.pop_back())
      Into.Conditionals.erase(Into.Conditionals.begin() + Open.back());
  }

private:
  struct StatementState {
    bool InRules = false;
    int Parentheses = 0;
  };

  static void addLine(std::vector<unsigned> &Lines, unsigned Line) {
    if (Lines.empty() || Lines.back() != Line)
      Lines.push_back(Line);
  }

  void readCode(RawTokens Line, StatementState &State) {
    const bool TestsMacros = std::any_of(Line.begin(), Line.end(), [](const RawToken &Token) {
      return Token.Text == "defined" || Token.Text == "undef";
    });
    for (size_t I = 0; I < Line.size(); ++I) {
      const RawToken &Token = Line[I];
      State.InRules |= beginsRules(Line.subspan(I));
      addLine(Into.CodeLines, Token.Line);
      if (State.InRules) {
        addLine(Into.RuleLines, Token.Line);
        Into.RuleTokens.emplace(Token.Text);
      }
      State.InRules &= Token.Text != ";";
      State.Parentheses = std::max(0, State.Parentheses + (Token.Text == "("   ? 1
                                                           : Token.Text == ")" ? -1
                                                                               : 0));
      if (Token.Text.starts_with("__GNU") && !TestsMacros &&
          (I == 0 || Line[I - 1].Text != "define"))
        Into.VersionUses.emplace(Token.Offset, Token.Text);
    }
  }

  void readDirective(RawTokens Line) {
    const std::string_view Name = Line.size() > 1 ? Line[1].Text : "";
    if (Name == "if" || Name == "ifdef" || Name == "ifndef") {
      Open.push_back(Into.Conditionals.size());
      Into.Conditionals.push_back({.InParentheses = Statement.Parentheses > 0});
    } else if (Name != "else" && Name != "endif" && !Name.starts_with("elif")) {
      Into.HasLineDirective |=
          Name == "line" || (!Name.empty() && Name[0] >= '0' && Name[0] <= '9');
      if (Name == "define" && Line.size() > 2)
        Into.Defines.emplace(Line[0].Line, Line[2].Text);
      if (StatementState Own; !Name.empty() && Name != "pragma" && Name != "warning")
        readCode(Line, Own);
      return;
    }
    if (Open.empty())
      return;
    Conditional &Current = Into.Conditionals[Open.back()];
    Current.Directives.push_back(
        {Line[0].Offset, Line.back().Offset + Line.back().Text.size(), Line[0].Line});
    Current.DependsOnCompiler |= std::any_of(Line.begin(), Line.end(), namesCompilerMacro);
    if (Name == "endif")
      Open.pop_back();
  }

  LexedSource &Into;
  std::vector<size_t> Open;
  StatementState Statement;
};

} // namespace

LexedSource::LexedSource(std::string Source, const clang::LangOptions &Language)
    : Text(std::move(Source)) {
  SourceScanner(*this).read(tokensOf(Text, Language));
}

std::string
LexedSource::withBranches(const std::map<size_t, size_t> &Choices,
                          const std::map<std::string, std::string, std::less<>> &Versions) const {
  std::map<size_t, std::pair<size_t, std::string>> Edits; // By offset: the end, and the new text.
  for (const auto &[Index, Taken] : Choices) {
    const Conditional &Chosen = Conditionals[Index];
    for (size_t I = 0; I < Chosen.branches(); ++I) {
      const Conditional::Directive &Old = Chosen.Directives[I];
      std::string New = std::string(I == 0 ? "#if " : "#elif ") + (I == Taken ? "1" : "0");
      New.append(std::count(&Text[Old.Begin], &Text[Old.End], '\n'), '\n');
      Edits[Old.Begin] = {Old.End, std::move(New)};
    }
  }
  for (const auto &[Offset, Name] : VersionUses) {
    if (const auto Found = Versions.find(Name); Found != Versions.end()) {
      std::string Value = Found->second;
      // Padding keeps the columns of later tokens.
      Value.resize(std::max(Value.size(), Name.size()), ' ');
      Edits[Offset] = {Offset + Name.size(), std::move(Value)};
    }
  }
  std::string Result;
  size_t Copied = 0;
  for (const auto &[Begin, Edit] : Edits) {
    Result.append(Text, Copied, Begin - Copied).append(Edit.second);
    Copied = Edit.first;
  }
  return Result.append(Text, Copied);
}

} // namespace chrconf::hosts
