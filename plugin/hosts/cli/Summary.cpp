#include "hosts/cli/Summary.h"

#include <filesystem>
#include <utility>

namespace chrconf::hosts {
namespace {

std::string counted(size_t Count, const std::string &Noun) {
  return std::to_string(Count) + " " + Noun + (Count == 1 ? "" : "s");
}

/// In the order in which they are counted. Both questions share the last.
constexpr const char *VerdictNames[] = {"confluent", "not confluent", "deterministic",
                                        "order-dependent", "unknown"};

size_t verdictIndex(const report::Report &Checked) {
  constexpr size_t Unknown = std::size(VerdictNames) - 1;
  if (const InOrderResult *InOrder = report::inOrderResultOf(Checked))
    return InOrder->Outcome == OrderVerdict::Deterministic    ? 2
           : InOrder->Outcome == OrderVerdict::OrderDependent ? 3
                                                              : Unknown;
  return Checked.Analysis.Outcome == Verdict::Confluent      ? 0
         : Checked.Analysis.Outcome == Verdict::NotConfluent ? 1
                                                             : Unknown;
}

} // namespace

std::string summary(const report::RunReport &Checked, size_t Files) {
  std::map<size_t, size_t> Verdicts;
  std::map<report::Severity, size_t> Levels;
  for (const report::Report &One : Checked.Reports) {
    ++Verdicts[verdictIndex(One)];
    for (const report::Finding &Found : One.Findings)
      ++Levels[Found.Level];
  }

  std::string Text =
      Checked.Reports.empty() ? "no CHR program" : counted(Checked.Reports.size(), "program");
  Text += " in " + counted(Files, "file");
  const char *Separator = ": ";
  for (const auto &[Index, Count] : Verdicts)
    Text += std::exchange(Separator, ", ") + std::to_string(Count) + " " + VerdictNames[Index];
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
