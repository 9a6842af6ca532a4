#include "hosts/clang/Tool.h"

#include "hosts/clang/Invocation.h"
#include "hosts/clang/Unit.h"
#include "hosts/cli/Detacher.h"
#include "hosts/cli/Layout.h"
#include "hosts/cli/Proofs.h"

#include "clang/Frontend/CompilerInstance.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/TargetSelect.h"

#include <filesystem>

namespace chrconf::hosts {
namespace {

/// Whether the build's compiler may preprocess a file with rules otherwise than our Clang does.
bool hasOtherCompiler(const CompileCommand &Command) {
  const CompilerCall &Call = Command.Call;
  return Command.FromBuild && !Call.hasOldStandard() &&
         locateCompiler(Call.Compiler, Command.Directory) != locateCompiler(clangDriver(), {});
}

/// Where the command names no standard, the compiler's default holds.
void adoptStandard(CompileCommand &Command, const CompilerView &View) {
  if (View.standard() > 201703 && Command.Call.valueOf("-std=").empty())
    Command.Call.Flags.push_back({{View.standard() > 202002 ? "-std=gnu++23" : "-std=gnu++20"}});
}

void checkPrograms(clang::CompilerInstance &Compiler, const std::string &Directory,
                   const Arguments &Args, const Job::IsTaken &IsTaken, Outcome &Done) {
  Detacher Reports(Directory);
  // Under -w a program has no findings, which must not stand for those of another file.
  const std::string Mode = Compiler.getDiagnostics().getIgnoreAllWarnings() ? "-w" : "";
  const UnitPolicy Policy{.Output = Args.Output,
                          .Analyze = Args.Wanted != Arguments::Action::Emit,
                          .Input = &Compiler.getPreprocessor(),
                          .IsTaken = [&](const std::shared_ptr<const Program> &Source) {
                            return IsTaken(Mode + identityOf(*Reports.detach(Source)));
                          }};
  Done.Reports = checkUnit(Compiler.getASTContext(), Args.Config, Policy);
  addProofs(Done, Args);
  for (report::Report &Checked : Done.Reports)
    Reports.detach(Checked);
}

void parseAndCheck(CompileCommand Command, const Arguments &Args, const Job::IsTaken &IsTaken,
                   SourceTexts &Texts, Outcome &Done) {
  const bool IsOther = hasOtherCompiler(Command);
  const std::optional<CompilerView> View =
      IsOther && Command.MayRun ? askCompiler(Command.Call, Command.Directory, Args.ExtraFlags)
                                : std::nullopt;
  if (View) {
    for (const auto &Entry : View->Files)
      Done.Inputs.push_back(std::filesystem::path(Command.Directory) / Entry.first);
    if (Command.OnlyWithDsl && !View->UsesDsl)
      return;
    adoptStandard(Command, *View);
  }

  const Invocation Clang(Command, Args, Texts);
  Follower Branches(View ? &*View : nullptr, Texts);
  for (bool Again = View ? View->UsesDsl : IsOther || Command.OnlyWithDsl;
       std::exchange(Again, false);)
    Clang.preprocess([&](clang::CompilerInstance &Compiler) {
      Again = Branches.observe(Compiler.getPreprocessor());
    });

  ClangErrors Errors;
  std::string Earlier; // The errors that caused the last retreat.
  if (View || !Command.OnlyWithDsl || Branches.mayUseDsl()) {
    do {
      Earlier = std::move(Errors.Text);
      Errors = Clang.parse([&](clang::CompilerInstance &Compiler) {
        // A text that is about to be given up must not claim its programs.
        if (Texts.Replacements.empty() || !Compiler.getDiagnostics().hasErrorOccurred())
          checkPrograms(Compiler, Command.Directory, Args, IsTaken, Done);
      });
    } while (Errors.Any && Branches.retreat(Errors.Lines));
  }

  Done.CompilerOutput = std::move(Errors.Text);
  if (Errors.Any) {
    Done.Errors.push_back({{Command.File}, "not checked, because Clang cannot compile it"});
  } else if (!Done.Reports.empty() && !Texts.keepsCharacterValues()) {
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

Outcome checkFile(const CompileCommand &Command, const Arguments &Args,
                  const Job::IsTaken &IsTaken) {
  Outcome Done;
  const auto Texts = llvm::makeIntrusiveRefCnt<SourceTexts>(Command.Call);
  if (!Command.Directory.empty() && Texts->setCurrentWorkingDirectory(Command.Directory))
    Done.Errors.push_back(
        {{Command.File}, "not checked: cannot enter the folder '" + Command.Directory + "'"});
  else
    parseAndCheck(Command, Args, IsTaken, *Texts, Done);
  llvm::append_range(Done.Inputs, Texts->Opened);
  return Done;
}

} // namespace

void initializeClang() {
  llvm::InitializeAllTargetInfos(); // For a compiler whose name gives its target.
  llvm::CrashRecoveryContext::Enable();
}

Job cxxJob(CompileCommand Command, const Arguments &Args) {
  std::string File = Command.File;
  return {std::move(File), [Command = std::move(Command), &Args](const Job::IsTaken &IsTaken) {
            Outcome Done;
            if (!llvm::CrashRecoveryContext().RunSafely(
                    [&] { Done = checkFile(Command, Args, IsTaken); }))
              Done.Errors.push_back({{Command.File}, "not checked, because of a crash"});
            return Done;
          }};
}

} // namespace chrconf::hosts
