#include "hosts/cli/Summary.h"

#include <filesystem>
#include <utility>

namespace chrconf::hosts {
namespace {

std::string counted(size_t Count, const std::string &Noun) {
  return std::to_string(Count) + " " + Noun + (Count == 1 ? "" : "s");
}

} // namespace

std::string summary(const report::RunReport &Checked, size_t Files) {
  std::map<Verdict, size_t> Verdicts;
  std::map<report::Severity, size_t> Levels;
  for (const report::Report &One : Checked.Reports) {
    ++Verdicts[One.Analysis.Outcome];
    for (const report::Finding &Found : One.Findings)
      ++Levels[Found.Level];
  }

  std::string Text =
      Checked.Reports.empty() ? "no CHR program" : counted(Checked.Reports.size(), "program");
  Text += " in " + counted(Files, "file");
  const char *Separator = ": ";
  for (const auto &[Outcome, Count] : Verdicts)
    Text += std::exchange(Separator, ", ") + std::to_string(Count) +
            (Outcome == Verdict::Confluent      ? " confluent"
             : Outcome == Verdict::NotConfluent ? " not confluent"
                                                : " unknown");
  for (const auto &[Level, Count] : Levels)
    if (Level != report::Severity::Remark)
      Text += "; " + counted(Count, Level == report::Severity::Error ? "error" : "warning");
  if (!Checked.Errors.empty())
    Text += "; " + counted(Checked.Errors.size(), "error") + " in the input";
  return Text;
}

std::string leftOutSummary(const std::vector<std::string> &Files) {
  constexpr size_t MaxNames = 3;
  std::string Text = "left out " + counted(Files.size(), "file") + " of the database that " +
                     (Files.size() == 1 ? "is" : "are") + " not C++";
  for (size_t I = 0; I < Files.size() && I < MaxNames; ++I)
    Text += (I == 0 ? ": " : ", ") + std::filesystem::path(Files[I]).filename().string();
  return Files.size() > MaxNames ? Text + ", ..." : Text;
}

} // namespace chrconf::hosts
