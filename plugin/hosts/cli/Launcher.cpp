#include "hosts/cli/Launcher.h"

#include "hosts/cli/CompilerView.h"
#include "hosts/cli/InstallPaths.h"
#include "hosts/cli/Output.h"
#include "hosts/cli/Process.h"

#include "llvm/Support/MemoryBuffer.h"

#include <algorithm>
#include <filesystem>
#include <sys/mman.h>
#include <unistd.h>

namespace chrconf::hosts {
namespace {

int runCompiler(const Arguments &Args, const std::vector<std::string> &MoreFlags) {
  std::vector<std::string> Command = Args.Launcher;
  Command.insert(Command.end(), Args.Flags->begin(), Args.Flags->end());
  // The flags go before any `--`, after which Clang would read them as files.
  Command.insert(std::find(Command.begin(), Command.end(), "--"), MoreFlags.begin(),
                 MoreFlags.end());
  const ProcessResult Compiled = runProcess(std::move(Command));
  return Compiled.Error.empty() ? Compiled.Status : fail(Compiled.Error);
}

/// The flags with which a compiler gives its diagnostics and dependency file, and no code.
std::vector<std::string> diagnosticsOnly(const CompilerCall &Call) {
  if (familyOf(Call.Compiler) == CompilerFamily::Clang ||
      familyOf(locateCompiler(Call.Compiler, {})) == CompilerFamily::Clang)
    return {"-fsyntax-only", "-Qunused-arguments"};
  return {"-fsyntax-only"};
}

bool isStandardInput(const CompilerInput &Input) {
  return Input.File == "-" || Input.File == "/dev/stdin";
}

/// Puts standard input into a file in memory, which the check and the compiler can both read.
bool keepStandardInput() {
  const auto Text = llvm::MemoryBuffer::getSTDIN();
  const int Copy = memfd_create("stdin", 0);
  std::FILE *File = Text && Copy >= 0 ? fdopen(Copy, "wb") : nullptr;
  if (File == nullptr)
    return false;
  const bool Kept = print(File, {(*Text)->getBufferStart(), (*Text)->getBufferSize()}) &&
                    dup2(Copy, STDIN_FILENO) >= 0;
  return std::fclose(File) == 0 && Kept && lseek(STDIN_FILENO, 0, SEEK_SET) == 0;
}

/// Whether \p Input may use the DSL, judging by its preprocessed text. Preprocessing takes less
/// time than loading Clang's libraries, and most files have no rules.
bool mayHoldRules(CompilerCall Call, const CompilerInput &Input, const Arguments &Args) {
  if (!Call.isCxx(Input) || (Call.hasOldStandard() && Args.ExtraFlags.empty()))
    return false;
  std::error_code Missing;
  if (isStandardInput(Input) || !std::filesystem::is_regular_file(Input.File, Missing))
    return true;
  Call.Inputs = {Input};
  const std::optional<CompilerView> View = preprocessWithCompiler(Call, {}, Args.ExtraFlags);
  return !View || View->UsesDsl;
}

/// Removes the outputs of \p Call after a failed check. Those of an earlier build could still look
/// up to date, for example after a change of options.
void removeOutputs(const CompilerCall &Call) {
  for (const std::string &Output : Call.outputs()) {
    std::error_code Missing;
    const auto IsOutput = [&](const CompilerInput &Input) {
      return std::filesystem::equivalent(Input.File, Output, Missing);
    };
    if (std::filesystem::is_regular_file(Output, Missing) && !namesOpenStream(Output) &&
        std::none_of(Call.Inputs.begin(), Call.Inputs.end(), IsOutput))
      std::filesystem::remove(Output, Missing);
  }
}

} // namespace

int checkAndCompile(const Arguments &Args, std::vector<std::string> Argv) {
  const CompilerCall Call(*Args.Flags, {});
  bool NeedsCheck = false;
  bool ReadsInput = false;
  for (const CompilerInput &Input : Call.Inputs) {
    NeedsCheck = NeedsCheck || mayHoldRules(Call, Input, Args);
    ReadsInput |= Call.isCxx(Input) && isStandardInput(Input);
  }
  if (!NeedsCheck)
    return runCompiler(Args, {});
  if (ReadsInput && !keepStandardInput())
    return fail("cannot read standard input");

  Argv.front() = clangExecutable();
  if (usesColors(Args, stderr))
    Argv.insert(Argv.begin() + 1, "--color=always");
  // The check's output is held back, so that errors in the C++ code are reported by the build's
  // compiler instead.
  const ProcessResult Check = runProcess(std::move(Argv), {ProcessOptions::Capture::Errors});
  if (Check.Status == NoFindings) {
    const int Status = runCompiler(Args, {});
    if (Status == 0)
      print(stderr, Check.Text);
    return Status;
  }

  const int Status = runCompiler(Args, diagnosticsOnly(Call));
  if (Status != 0 && Check.Status == BadInput)
    return Status;
  removeOutputs(Call);
  print(stderr, Check.Text);
  if (!Check.Error.empty())
    fail(Check.Error);
  else if (Check.Status > BadInput)
    fail("nothing was compiled, because the check ended with status " +
         std::to_string(Check.Status));
  return Status != 0 ? Status : Check.Status;
}

} // namespace chrconf::hosts
