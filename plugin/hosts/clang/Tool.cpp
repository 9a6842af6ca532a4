#include "hosts/clang/Tool.h"

#include "hosts/clang/Unit.h"
#include "hosts/cli/Detacher.h"
#include "hosts/cli/Output.h"
#include "hosts/cli/Proofs.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Basic/DiagnosticDriver.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/TargetSelect.h"

namespace chrconf::hosts {
namespace {

class ParseAction : public clang::ASTFrontendAction {
public:
  using Handler = std::function<void(clang::CompilerInstance &)>;
  explicit ParseAction(Handler OnParsed) : OnParsed(std::move(OnParsed)) {}

private:
  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance & /*Compiler*/,
                                                        llvm::StringRef /*File*/) override {
    return std::make_unique<clang::ASTConsumer>();
  }

  void ExecuteAction() override {
    ASTFrontendAction::ExecuteAction();
    OnParsed(getCompilerInstance());
  }

  Handler OnParsed;
};

/// Only preprocesses, to learn whether the file can hold a program at all.
class ScanAction : public clang::PreprocessorFrontendAction {
public:
  explicit ScanAction(bool &MayUseDsl) : MayUseDsl(MayUseDsl) {}

private:
  void ExecuteAction() override {
    clang::Preprocessor &Input = getCompilerInstance().getPreprocessor();
    MayUseDsl = false;
    if (!Input.getLangOpts().CPlusPlus20)
      return;
    Input.IgnorePragmas();
    Input.EnterMainSourceFile();
    clang::Token Next;
    do {
      Input.Lex(Next);
      MayUseDsl = Next.is(clang::tok::identifier) && Next.getIdentifierInfo()->isStr("chr");
    } while (!MayUseDsl && Next.isNot(clang::tok::eof));
    // A header that is missing or precompiled hides what it holds.
    MayUseDsl |= Input.getDiagnostics().hasFatalErrorOccurred() ||
                 !Input.getPreprocessorOpts().ImplicitPCHInclude.empty();
  }

  bool &MayUseDsl;
};

/// Clang's errors as text. In a build's command, flags that Clang lacks are passed over.
class ErrorPrinter : public clang::TextDiagnosticPrinter {
public:
  template <typename Options>
  ErrorPrinter(llvm::raw_ostream &Out, Options &Settings, bool FromBuild)
#if LLVM_VERSION_MAJOR >= 21
      : TextDiagnosticPrinter(Out, Settings),
#else
      : TextDiagnosticPrinter(Out, &Settings),
#endif
        FromBuild(FromBuild) {
  }

  void HandleDiagnostic(clang::DiagnosticsEngine::Level Level,
                        const clang::Diagnostic &Info) override {
    if (!FromBuild || !isAboutForeignFlag(Info.getID()))
      TextDiagnosticPrinter::HandleDiagnostic(Level, Info);
  }

private:
  static bool isAboutForeignFlag(unsigned Id) {
    using namespace clang::diag;
    return Id == err_drv_unknown_argument || Id == err_drv_unknown_argument_with_suggestion ||
           Id == err_drv_unsupported_opt || Id == err_drv_unsupported_opt_with_suggestion ||
           Id == err_drv_unsupported_opt_for_target || Id == err_drv_unsupported_option_argument ||
           Id == err_drv_clang_unsupported;
  }

  bool FromBuild;
};

/// Returns whether there was no error.
bool runClang(const CompileCommand &Command, const Arguments &Args,
              std::unique_ptr<clang::FrontendAction> Action, std::string &Messages) {
  llvm::raw_string_ostream Out(Messages);
  // The process has one current folder, so each job has a file system with its own.
  const llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> Disk =
      llvm::vfs::createPhysicalFileSystem().release();
  if (!Command.Directory.empty() && Disk->setCurrentWorkingDirectory(Command.Directory)) {
    Out << "error: cannot enter the folder '" << Command.Directory << "'\n";
    return false;
  }
  const auto Files =
      llvm::makeIntrusiveRefCnt<clang::FileManager>(clang::FileSystemOptions(), Disk);

#if LLVM_VERSION_MAJOR >= 21
  const auto Settings = std::make_unique<clang::DiagnosticOptions>();
#else
  const auto Settings = llvm::makeIntrusiveRefCnt<clang::DiagnosticOptions>();
#endif
  Settings->ShowColors = usesColors(Args, stderr);
  Out.enable_colors(Settings->ShowColors);
  ErrorPrinter Printer(Out, *Settings, Command.FromBuild);

  std::vector<std::string> Words = clangCommand(Command, Args.ExtraFlags);
  clang::tooling::addTargetAndModeForProgramName(Words, Command.Words.front());
  clang::tooling::ToolInvocation Invocation(std::move(Words), std::move(Action), Files.get());
  Invocation.setDiagnosticConsumer(&Printer);
  return Invocation.run() && Printer.getNumErrors() == 0;
}

Outcome checkFile(const CompileCommand &Command, const Arguments &Args,
                  const Job::IsTaken &IsTaken) {
  Outcome Done;
  // The build's own compiler has accepted the file, so one without rules need not suit Clang.
  if (Args.Wanted == Arguments::Action::Compile) {
    bool MayUseDsl = true;
    std::string Ignored;
    runClang(Command, Args, std::make_unique<ScanAction>(MayUseDsl), Ignored);
    if (!MayUseDsl)
      return Done;
  }

  const auto OnParsed = [&](clang::CompilerInstance &Compiler) {
    Detacher Reports(Command.Directory);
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
  };
  if (!runClang(Command, Args, std::make_unique<ParseAction>(OnParsed), Done.CompilerOutput))
    Done.Errors.push_back({{Command.File}, "not checked, because Clang cannot compile it"});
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
