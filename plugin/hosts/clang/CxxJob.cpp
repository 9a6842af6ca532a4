#include "hosts/clang/CxxJob.h"

#include "hosts/clang/ClangInvocation.h"
#include "hosts/clang/TranslationUnit.h"
#include "hosts/cli/Detacher.h"
#include "hosts/cli/InstallPaths.h"
#include "hosts/cli/Proofs.h"

#include "clang/Frontend/CompilerInstance.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/TargetSelect.h"

#include <filesystem>

namespace chrconf::hosts {
namespace {

/// Whether the build's compiler is not our Clang, and so may preprocess a file with rules
/// differently.
bool hasOtherCompiler(const CompileCommand &Command) {
  const CompilerCall &Call = Command.Call;
  return Command.FromBuild && !Call.hasOldStandard() &&
         locateCompiler(Call.Compiler, Command.Directory) != locateCompiler(clangDriver(), {});
}

/// If the command names no language standard, adds the one that the build's compiler uses by
/// default.
void adoptStandard(CompileCommand &Command, const CompilerView &View) {
  if (View.standard() > 201703 && Command.Call.valueOf("-std=").empty())
    Command.Call.Flags.push_back({{View.standard() > 202002 ? "-std=gnu++23" : "-std=gnu++20"}});
}

void checkPrograms(clang::CompilerInstance &Compiler, const std::string &Directory,
                   const Arguments &Args, const Job::IsReportedElsewhere &IsReportedElsewhere,
                   JobResult &Done) {
  Detacher Reports(Directory);
  // Under -w a program has no findings. The mode is part of its identity, so that a file compiled
  // without -w still reports them.
  const std::string Mode = Compiler.getDiagnostics().getIgnoreAllWarnings() ? "-w" : "";
  const CheckPolicy Policy{
      .Output = Args.Output,
      .Analyze = Args.Requested != Arguments::Action::Emit,
      .Input = &Compiler.getPreprocessor(),
      .IsReportedElsewhere = [&](const std::shared_ptr<const Program> &Source) {
        return IsReportedElsewhere(Mode + identityOf(*Reports.detach(Source)));
      }};
  Done.Reports = checkTranslationUnit(Compiler.getASTContext(), Args.Config, Policy);
  addProofs(Done, Args);
  for (report::Report &Checked : Done.Reports)
    Reports.detach(Checked);
}

void parseAndCheck(CompileCommand Command, const Arguments &Args,
                   const Job::IsReportedElsewhere &IsReportedElsewhere, SourceOverlay &Overlay,
                   JobResult &Done) {
  const bool IsOther = hasOtherCompiler(Command);
  const std::optional<CompilerView> View =
      IsOther && Command.MayRunCompiler
          ? preprocessWithCompiler(Command.Call, Command.Directory, Args.ExtraFlags)
          : std::nullopt;
  if (View) {
    for (const auto &Entry : View->Files)
      Done.Inputs.push_back(std::filesystem::path(Command.Directory) / Entry.first);
    if (Command.SkipUnlessUsesDsl && !View->UsesDsl)
      return;
    adoptStandard(Command, *View);
  }

  const ClangInvocation Clang(Command, Args, Overlay);
  BranchSelector Branches(View ? &*View : nullptr, Overlay);
  for (bool Again = View ? View->UsesDsl : IsOther || Command.SkipUnlessUsesDsl;
       std::exchange(Again, false);)
    Clang.preprocess([&](clang::CompilerInstance &Compiler) {
      Again = Branches.selectBranches(Compiler.getPreprocessor());
    });

  ClangErrors Errors;
  std::string Earlier; // The errors that last made `Branches` drop some choices.
  if (View || !Command.SkipUnlessUsesDsl || Branches.mayUseDsl()) {
    do {
      Earlier = std::move(Errors.Text);
      Errors = Clang.parse([&](clang::CompilerInstance &Compiler) {
        // If the forced branches do not compile, the file is parsed again. This attempt must not
        // mark its programs as reported.
        if (Overlay.Replacements.empty() || !Compiler.getDiagnostics().hasErrorOccurred())
          checkPrograms(Compiler, Command.Directory, Args, IsReportedElsewhere, Done);
      });
    } while (Errors.Any && Branches.dropChoices(Errors.Lines));
  }

  Done.CompilerOutput = std::move(Errors.Text);
  if (Errors.Any) {
    Done.Errors.push_back({{Command.File}, "not checked, because Clang cannot compile it"});
  } else if (!Done.Reports.empty() && !Overlay.keepsCharacterValues()) {
    Done.Errors.push_back({{Command.File},
                           "checked with ASCII, which gives characters other values than "
                           "'-fexec-charset' does"});
  }
  if (const auto Unchecked = Branches.unchecked(Command.Call.Compiler);
      IsOther && !Errors.Any && !Unchecked.empty()) {
    Done.CompilerOutput = std::move(Earlier);
    llvm::append_range(Done.Errors, Unchecked);
  }
}

JobResult checkFile(const CompileCommand &Command, const Arguments &Args,
                    const Job::IsReportedElsewhere &IsReportedElsewhere) {
  JobResult Done;
  const auto Overlay = llvm::makeIntrusiveRefCnt<SourceOverlay>(Command.Call);
  if (!Command.Directory.empty() && Overlay->setCurrentWorkingDirectory(Command.Directory))
    Done.Errors.push_back(
        {{Command.File}, "not checked: cannot enter the folder '" + Command.Directory + "'"});
  else
    parseAndCheck(Command, Args, IsReportedElsewhere, *Overlay, Done);
  llvm::append_range(Done.Inputs, Overlay->Opened);
  return Done;
}

} // namespace

void initializeClang() {
  llvm::InitializeAllTargetInfos(); // For a compiler whose name gives its target.
  llvm::CrashRecoveryContext::Enable();
}

Job cxxJob(CompileCommand Command, const Arguments &Args) {
  std::string File = Command.File;
  return {std::move(File), [Command = std::move(Command),
                            &Args](const Job::IsReportedElsewhere &IsReportedElsewhere) {
            JobResult Done;
            if (!llvm::CrashRecoveryContext().RunSafely(
                    [&] { Done = checkFile(Command, Args, IsReportedElsewhere); }))
              Done.Errors.push_back({{Command.File}, "not checked, because of a crash"});
            return Done;
          }};
}

} // namespace chrconf::hosts
