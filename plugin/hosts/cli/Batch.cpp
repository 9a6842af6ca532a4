#include "hosts/cli/Batch.h"

#include "hosts/cli/LargeStack.h"
#include "hosts/cli/Output.h"
#include "hosts/cli/Progress.h"
#include "report/Arrange.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <sched.h>
#include <set>
#include <utility>

namespace chrconf::hosts {
namespace {

unsigned usableCores() {
  cpu_set_t Cores;
  return sched_getaffinity(0, sizeof Cores, &Cores) == 0 ? CPU_COUNT(&Cores) : 1;
}

class Batch {
public:
  Batch(const std::vector<Job> &Jobs, const Arguments &Args, std::FILE *Findings)
      : Jobs(Jobs), Args(Args), Findings(Findings), Finished(Jobs.size()),
        Bar(Jobs.size(), !Args.Quiet && Jobs.size() > 1),
        FindingText(Findings != nullptr && usesColors(Args, Findings)),
        ErrorText(usesColors(Args, stderr)) {}

  BatchResult run() {
    showProgress();
    const size_t Threads = std::min<size_t>(Args.Jobs > 0 ? Args.Jobs : usableCores(), Jobs.size());
    runOnLargeStacks(Threads, [this] {
      for (size_t Index = Started++; Index < Jobs.size(); Index = Started++)
        finish(Index, attempt(Index));
    });
    return std::move(All);
  }

private:
  JobResult attempt(size_t Index) {
    try {
      return Jobs[Index].Run(
          [&](const std::string &Identity) { return isReportedElsewhere(Identity, Index); });
    } catch (const std::exception &Error) {
      return {.Errors = {{{Jobs[Index].File}, std::string("chrconf failed: ") + Error.what()}}};
    }
  }

  /// Whether an earlier job than \p Index has met the program \p Identity. A job never defers to a
  /// later one, so the output does not depend on timing.
  bool isReportedElsewhere(const std::string &Identity, size_t Index) {
    const std::lock_guard<std::mutex> Guard(Lock);
    size_t &Earliest = FirstJobs.try_emplace(Identity, Index).first->second;
    Earliest = std::min(Earliest, Index);
    return Earliest < Index;
  }

  void finish(size_t Index, JobResult Done) {
    const std::lock_guard<std::mutex> Guard(Lock);
    Finished[Index] = std::move(Done);
    ++FinishedCount;
    Bar.clear();
    for (; Next < Jobs.size() && Finished[Next]; ++Next)
      gather(*std::exchange(Finished[Next], std::nullopt));
    showProgress();
  }

  void showProgress() {
    if (Next < Jobs.size())
      Bar.show(FinishedCount, Jobs[Next].File);
  }

  void gather(JobResult Done) {
    All.Inputs.insert(Done.Inputs.begin(), Done.Inputs.end());
    print(stderr, Done.CompilerOutput);
    All.HarmlessErrors += Done.HarmlessErrors;
    for (report::Note &Error : Done.Errors) {
      print(stderr, ErrorText.error(Error));
      All.Errors.push_back(std::move(Error));
    }
    for (size_t I = 0; I < Done.Reports.size(); ++I) {
      if (Args.OnlyProgram.empty() || Done.Reports[I].Source->Label == Args.OnlyProgram)
        gather(std::move(Done.Reports[I]));
      if (!Done.Proofs.empty() && All.Proofs.size() < All.Reports.size())
        All.Proofs.push_back(std::move(Done.Proofs[I]));
    }
  }

  void gather(report::Report Checked) {
    std::erase_if(Checked.Findings, [this](const report::Finding &Found) {
      return !Shown.insert(identityOf(Found.Loc) + Found.Message).second;
    });
    report::arrange(Checked, Args.Config.Options);
    std::vector<report::Finding> Fresh = std::exchange(Checked.Findings, {});
    size_t ReportIndex = All.Reports.size();
    if (Jobs.size() > 1)
      ReportIndex =
          ReportIndexes.try_emplace(identityOf(*Checked.Source), ReportIndex).first->second;
    if (ReportIndex == All.Reports.size())
      All.Reports.push_back(std::move(Checked));
    for (report::Finding &Found : Fresh) {
      if (Findings != nullptr)
        print(Findings, FindingText.finding(Found));
      All.Reports[ReportIndex].Findings.push_back(std::move(Found));
    }
  }

  const std::vector<Job> &Jobs;
  const Arguments &Args;
  std::FILE *Findings;
  std::atomic<size_t> Started = 0;

  std::mutex Lock; ///< Guards all that follows.
  std::vector<std::optional<JobResult>> Finished;
  size_t FinishedCount = 0;
  size_t Next = 0;                             ///< The first job that is not gathered yet.
  std::map<std::string, size_t> FirstJobs;     ///< The earliest job that has met each program.
  std::map<std::string, size_t> ReportIndexes; ///< Where each program is in `All.Reports`.
  std::set<std::string> Shown;
  BatchResult All;
  Progress Bar;
  report::TextFormatter FindingText;
  report::TextFormatter ErrorText;
};

} // namespace

BatchResult runJobs(const std::vector<Job> &Jobs, const Arguments &Args, std::FILE *Findings) {
  return Batch(Jobs, Args, Findings).run();
}

} // namespace chrconf::hosts
