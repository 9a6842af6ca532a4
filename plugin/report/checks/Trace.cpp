// The remark of the option `trace`.

#include "report/checks/Collector.h"

namespace chrconf::report {

void reportTrace(Collector &Out) {
  if (Out.Analysis.Trace.empty())
    return;
  uint64_t Total = 0;
  for (const TaskCost &Cost : Out.Analysis.Trace)
    Total += Cost.Depth == 1 ? Cost.Units : 0;
  Finding &Found = Out.add(Check::Confluence, Out.Source.Loc,
                           Out.Say.program() + " took " + counted(Total, "unit") + " of work",
                           named(Out.Source.Label) + " trace");
  Found.Level = Severity::Remark;
  for (const auto &[Task, Depth, Units, Runs, Stops] : Out.Analysis.Trace) {
    const uint64_t Percent = 100 * Units / std::max<uint64_t>(Total, 1);
    if (Percent == 0 && Stops == 0)
      continue;
    Found.Notes.push_back(
        {Found.Loc, std::string(2 * (Depth - 1), ' ') + Task + ": " + std::to_string(Percent) +
                        "% in " + counted(Runs, "run") +
                        (Stops == 0 ? "" : ", " + std::to_string(Stops) + " stopped by a limit")});
  }
}

} // namespace chrconf::report
