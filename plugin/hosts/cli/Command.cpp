#include "hosts/cli/Command.h"

#include "hosts/cli/Batch.h"
#include "hosts/cli/Fix.h"
#include "hosts/cli/Help.h"
#include "hosts/cli/Output.h"
#include "hosts/cli/Overwrite.h"
#include "hosts/cli/Proofs.h"
#include "hosts/cli/Summary.h"
#include "prolog/Emit.h"

#include <algorithm>
#include <filesystem>
#include <set>

namespace chrconf::hosts {
namespace {

using Action = Arguments::Action;

std::vector<Job> jobsFor(const std::string &File, const Arguments &Args, CxxFrontEnd *Cxx) {
  std::error_code Error;
  const std::filesystem::file_status Status = std::filesystem::status(File, Error);
  if (Error)
    return {failingJob(File, "cannot read the file: " + Error.message())};
  if (is_directory(Status))
    return {failingJob(File, "this is a folder; name its files, or a build with '-p'")};
  const std::optional<Syntax> Language = Args.languageOf(File);
  if (!Language)
    return {failingJob(File, "its name does not say what it holds; pass '--language=prolog' or "
                             "'--language=cpp'")};
  if (Language == Syntax::Prolog)
    return {prologJob(File, Args)};
  return Cxx->jobsFor(File);
}

std::vector<Job> allJobs(const Arguments &Args, CxxFrontEnd *Cxx) {
  std::vector<Job> Jobs = Args.Files.empty() ? Cxx->allJobs() : std::vector<Job>();
  for (const std::string &File : Args.Files)
    for (Job &Next : jobsFor(File, Args, Cxx))
      Jobs.push_back(std::move(Next));
  return Jobs;
}

bool hasFinding(const report::RunReport &Checked, report::Severity AtLeast) {
  for (const report::Report &One : Checked.Reports)
    for (const report::Finding &Found : One.Findings)
      if (Found.Level >= AtLeast)
        return true;
  return false;
}

ExitStatus failForNoProgram(const Arguments &Args) {
  return fail(Args.OnlyProgram.empty() ? "found no CHR program"
                                       : "found no CHR program named '" + Args.OnlyProgram + "'");
}

/// An error if writing the outputs would destroy a file that the run has read.
std::optional<std::string> findOverwriteError(const Arguments &Args, const CxxFrontEnd *Cxx,
                                              const BatchResult &Read) {
  std::vector<std::string> Inputs = Cxx != nullptr ? Cxx->inputs() : std::vector<std::string>();
  Inputs.insert(Inputs.end(), Read.Inputs.begin(), Read.Inputs.end());
  const std::optional<std::string> Error = findOverwrittenInput(Args, Inputs);
  return Error || Read.Errors.empty() ? Error : findOverwrittenSource(Args);
}

ExitStatus check(const Arguments &Args, CxxFrontEnd *Cxx) {
  // When a report in another format than text goes to a file, the findings are also printed for the
  // build's log.
  const bool ToFile = !Args.OutputFile.empty() && Args.OutputFile != "-";
  const bool Streams = !ToFile && Args.Output == report::Format::Text;
  const bool Logs = ToFile && !Args.Quiet && Args.Output != report::Format::Text;
  const auto Started = std::filesystem::file_time_type::clock::now();
  const std::vector<Job> Jobs = allJobs(Args, Cxx);
  const BatchResult Checked = runJobs(Jobs, Args, Streams ? stdout : Logs ? stderr : nullptr);
  if (const std::optional<std::string> Error = findOverwriteError(Args, Cxx, Checked))
    return fail(*Error);

  ExitStatus Status = hasFinding(Checked, report::Severity::Warning) ? Findings : NoFindings;
  if (Checked.hasBadInput())
    Status = BadInput;
  else if (Checked.Reports.empty() && !Args.OnlyProgram.empty())
    Status = failForNoProgram(Args);
  Status = std::max(
      Status, writeOutput(Args.OutputFile, Streams ? "" : report::format(Args.Output, Checked)));
  if (!Args.ProofFile.empty())
    Status = std::max(Status, writeProofs(Args.ProofFile, Checked.Proofs));
  if (Args.Fix) // The report quotes the sources, so it is written first.
    Status = std::max(Status, applyContracts(Checked, Started, Args));
  if (!Args.Quiet && Cxx != nullptr && !Cxx->leftOut().empty())
    print(stderr, "chrconf: " + leftOutSummary(Cxx->leftOut()) + "\n");
  if (!Args.Quiet)
    print(stderr, "chrconf: " + summary(Checked, Jobs.size()) + "\n");
  return Status;
}

/// Checks the sources of `--compile`. As with the plugin, only an error fails the compilation.
ExitStatus checkCompiled(const Arguments &Args, CxxFrontEnd *Cxx) {
  const BatchResult Checked = runJobs(allJobs(Args, Cxx), Args, stderr);
  if (!Checked.Errors.empty() && Args.Config.Options.Werror)
    return BadInput;
  return hasFinding(Checked, report::Severity::Error) ? Findings : NoFindings;
}

/// The programs that no other includes.
std::vector<const Program *> outermost(const report::RunReport &Read) {
  std::set<const Program *> Included;
  for (const report::Report &One : Read.Reports)
    for (const Module &Part : One.Source->Modules)
      Included.insert(Part.Source.get());
  std::vector<const Program *> Programs;
  for (const report::Report &One : Read.Reports)
    if (!Included.contains(One.Source.get()))
      Programs.push_back(One.Source.get());
  return Programs;
}

ExitStatus emit(const Arguments &Args, CxxFrontEnd *Cxx) {
  if (Args.EmitAs == Syntax::Cxx && Args.languageOf(Args.Files.front()) == Syntax::Cxx)
    return fail("option '--emit=cpp' converts a Prolog file, and '" + Args.Files.front() +
                "' is C++");
  const BatchResult Read = runJobs(allJobs(Args, Cxx), Args, nullptr);
  if (!Read.Errors.empty())
    return BadInput;
  if (const std::optional<std::string> Error = findOverwriteError(Args, Cxx, Read))
    return fail(*Error);
  const std::vector<const Program *> Programs = outermost(Read);
  if (Programs.empty())
    return failForNoProgram(Args);
  if (Programs.size() > 1) {
    std::string Labels;
    for (const Program *Source : Programs)
      Labels += (Labels.empty() ? "'" : ", '") + Source->Label + "'";
    return fail("found several programs; choose one with '--program': " + Labels);
  }

  const prolog::Emitted Converted =
      Args.EmitAs == Syntax::Cxx ? prolog::emitCpp(*Programs[0]) : prolog::emitProlog(*Programs[0]);
  report::TextFormatter Text(usesColors(Args, stderr));
  for (const prolog::Problem &Error : Converted.Errors)
    print(stderr, Text.error({Error.Loc, Error.Message}));
  return Converted.Errors.empty() ? writeOutput(Args.OutputFile, Converted.Text) : BadInput;
}

} // namespace

int runCommand(const Arguments &Args, CxxFrontEnd *Cxx) {
  try {
    switch (Args.Requested) {
    case Action::Check:
      return check(Args, Cxx);
    case Action::Compile:
      return checkCompiled(Args, Cxx);
    case Action::Emit:
      return emit(Args, Cxx);
    case Action::Verify:
      return verifyProofs(Args.Files);
    case Action::Help:
      return writeOutput({}, helpText());
    case Action::Version:
      return writeOutput({}, versionText());
    case Action::ListChecks:
      return writeOutput({}, checksText(Args.Config.Options));
    }
  } catch (const std::exception &Error) {
    fail(Error.what());
  }
  return BadInput;
}

std::optional<Arguments> readArguments(const std::vector<std::string> &Argv) {
  Arguments Args;
  const auto Words = std::span(Argv).subspan(std::min<size_t>(1, Argv.size()));
  if (const std::optional<std::string> Error = parseArguments(Words, Args)) {
    fail(*Error + "\nTry 'chrconf --help'.");
    return std::nullopt;
  }
  return Args;
}

} // namespace chrconf::hosts
