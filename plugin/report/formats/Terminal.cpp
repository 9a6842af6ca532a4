// Findings as a compiler prints them.

#include "report/formats/Documents.h"
#include "report/words/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Unicode.h"

namespace chrconf::report {

const char *severityName(Severity Level) {
  return Level == Severity::Remark ? "remark" : (Level == Severity::Warning ? "warning" : "error");
}

std::string placeText(const Location &Loc) {
  std::string Text = Loc.File.empty() ? "chrconf" : printable(Loc.File);
  if (Loc.Line != 0)
    Text += ":" + std::to_string(Loc.Line);
  if (Loc.Line != 0 && Loc.Column != 0)
    Text += ":" + std::to_string(Loc.Column);
  return Text;
}

static std::string styled(bool Colors, std::string_view Style, const std::string &Text) {
  return Colors ? "\033[" + std::string(Style) + "m" + Text + "\033[0m" : Text;
}

std::string TextFormatter::diagnostic(const Location &Loc, std::string_view Level,
                                      std::string_view Color, const std::string &Message) const {
  return styled(Colors, "1", placeText(Loc) + ": ") +
         styled(Colors, Color, std::string(Level) + ": ") +
         styled(Colors && Level != "note", "1", printable(Message)) + "\n";
}

static std::string shown(std::string_view Source) {
  std::string Text;
  for (const char C : Source)
    Text += C == '\t' ? std::string_view("    ") : std::string_view(&C, 1);
  return printable(Text);
}

std::string TextFormatter::excerpt(const Location &Loc) {
  constexpr size_t Context = 100;
  const std::optional<SourceFiles::Line> Line = Files.at(Loc);
  if (!Line)
    return {};
  const size_t Hidden =
      countCharacters(Line->Before) - std::min(countCharacters(Line->Before), Context);
  const std::string Before =
      (Hidden != 0 ? "..." : "") +
      shown(Line->Before.substr(takeCharacters(Line->Before, Hidden).size()));
  const std::string_view After = takeCharacters(Line->After, Context);
  const int Width = llvm::sys::unicode::columnWidthUTF8(Before);
  return Before + shown(After) + (After.size() < Line->After.size() ? "...\n" : "\n") +
         std::string(Width >= 0 ? static_cast<size_t>(Width) : countCharacters(Before), ' ') +
         styled(Colors, "1;32", "^") + "\n";
}

std::string TextFormatter::finding(const Finding &Found) {
  constexpr std::string_view LevelColors[] = {"1;34", "1;35", "1;31"};
  std::string Text = diagnostic(Found.Loc, severityName(Found.Level),
                                LevelColors[static_cast<size_t>(Found.Level)],
                                Found.Message + " [" + describe(Found.Id).Label + "]") +
                     (Found.QuotesLine ? excerpt(Found.Loc) : "");
  // Each line is quoted once, however many notes point at it.
  std::vector<std::string> Quoted{placeText(Found.Loc)};
  for (const Note &N : Found.Notes) {
    Text += diagnostic(N.Loc, "note", "1;36", N.Message);
    if (std::string Place = placeText(N.Loc); N.QuotesLine && !llvm::is_contained(Quoted, Place)) {
      Text += excerpt(N.Loc);
      Quoted.push_back(std::move(Place));
    }
  }
  return Text;
}

std::string TextFormatter::error(const Note &Problem) {
  return diagnostic(Problem.Loc, "error", "1;31", Problem.Message) + excerpt(Problem.Loc);
}

} // namespace chrconf::report
