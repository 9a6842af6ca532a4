#include "hosts/cli/Job.h"

#include "driver/Driver.h"
#include "hosts/cli/Proofs.h"
#include "hosts/shared/NoLint.h"
#include "prolog/Load.h"
#include "prolog/read/Text.h"

#include <filesystem>
#include <fstream>

namespace chrconf::hosts {
namespace {

std::string textOf(const std::string &Path) {
  std::error_code Unknown;
  const uintmax_t Size = std::filesystem::file_size(Path, Unknown);
  std::string Text(Unknown || Size > limits::FileBytes ? 0 : Size, '\0');
  if (!Text.empty())
    std::ifstream(Path, std::ios::binary)
        .read(Text.data(), static_cast<std::streamsize>(Text.size()));
  std::erase(Text, '\0'); // This makes the ASCII text of a UTF-16 file readable.
  return Text;
}

void applyComments(std::vector<report::Finding> &Findings) {
  std::map<std::string, NoLintIndex> Files;
  std::erase_if(Findings, [&](const report::Finding &Found) {
    auto Comments = Files.find(Found.Loc.File);
    if (Comments == Files.end())
      Comments = Files.try_emplace(Found.Loc.File, textOf(Found.Loc.File)).first;
    return Comments->second.silences(report::describe(Found.Id).Label, Found.Loc.Line);
  });
}

JobResult checkProlog(const std::string &File, const Arguments &Args) {
  JobResult Done;
  prolog::ReadLog Log;
  const bool Converts = Args.Requested == Arguments::Action::Emit;
  prolog::Loaded Read =
      prolog::loadFile(File, Converts ? prolog::Purpose::Converting : prolog::Purpose::Checking);
  Done.Inputs = Log.Paths;
  for (prolog::Problem &Error : Read.Errors) {
    Done.HarmlessErrors += Error.IsHarmless ? 1 : 0;
    Done.Errors.push_back({std::move(Error.Loc), std::move(Error.Message)});
  }
  if (Read.Source && Converts) {
    Done.Reports.push_back({Read.Source});
  } else if (Read.Source) {
    Done.Reports.push_back(driver::Driver(Args.Config.Options, Args.Output).check(Read.Source));
    applyComments(Done.Reports.back().Findings);
    addProofs(Done, Args);
  }
  return Done;
}

} // namespace

Job failingJob(const std::string &File, const std::string &Message) {
  return {File, [=](const Job::IsReportedElsewhere &) {
            return JobResult{.Errors = {{{File}, Message}}};
          }};
}

Job prologJob(const std::string &File, const Arguments &Args) {
  return {File,
          [File, &Args](const Job::IsReportedElsewhere &) { return checkProlog(File, Args); }};
}

std::string identityOf(const Location &Loc) {
  std::error_code Missing;
  const std::string Real = std::filesystem::canonical(Loc.File, Missing);
  return (Missing ? Loc.File : Real) + ":" + std::to_string(Loc.Line) + ":" +
         std::to_string(Loc.Column) + ":";
}

std::string identityOf(const Program &Source) {
  return identityOf(Source.Loc) + Source.Label + ":" + driver::cacheKey(Source, {});
}

} // namespace chrconf::hosts
