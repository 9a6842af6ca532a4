// chr-example: runs each example with the rules in the order written.

#include "analysis/order/Examples.h"
#include "analysis/ProgramAnalysis.h"

namespace chrconf {

void runExamples(ProgramAnalysis &Analysis, Result & /*Out*/) {
  Context &Ctx = Analysis.Ctx;
  const std::vector<Example> &All = Ctx.Source.Declared.Examples;
  if (All.empty())
    return;
  Trials Runs(Ctx);
  for (uint32_t Index = 0; Index < All.size(); ++Index) {
    std::optional<ExampleFault> Found = {{ExampleFault::Kind::NotRun, Index, {All[Index].Query}}};
    Ctx.attempt(Ctx.WorkShares.example(All.size() - Index),
                [&] { Found = checkExample(Index, Runs); });
    if (Found)
      Analysis.FromRuns.Examples.push_back(std::move(*Found));
  }
}

} // namespace chrconf
