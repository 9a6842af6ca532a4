#include "hosts/clang/ClangInvocation.h"

#include "hosts/cli/Output.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Basic/DiagnosticDriver.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Tooling/Tooling.h"

namespace chrconf::hosts {
namespace {

using Handler = ClangInvocation::Handler;

class ParseAction : public clang::ASTFrontendAction {
public:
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

class PreprocessAction : public clang::PreprocessorFrontendAction {
public:
  explicit PreprocessAction(Handler OnReady) : OnReady(std::move(OnReady)) {}

private:
  void ExecuteAction() override { OnReady(getCompilerInstance()); }

  Handler OnReady;
};

/// Prints Clang's errors, and records their lines. For a command from a build, it omits errors
/// about flags that Clang does not support.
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
    if (Level >= clang::DiagnosticsEngine::Error && Info.hasSourceManager())
      record(Info.getLocation(), Info.getSourceManager());
  }

  std::set<std::pair<std::string, unsigned>> Lines;

private:
  void record(clang::SourceLocation Loc, const clang::SourceManager &Sources) {
    for (; Loc.isMacroID(); Loc = Sources.getImmediateExpansionRange(Loc).getBegin())
      record(Sources.getSpellingLoc(Loc), Sources);
    for (; Loc.isValid() && Loc.isFileID(); Loc = Sources.getIncludeLoc(Sources.getFileID(Loc)))
      Lines.emplace(Sources.getFilename(Loc).str(), Sources.getSpellingLineNumber(Loc));
  }

  static bool isAboutForeignFlag(unsigned Id) {
    using namespace clang::diag;
    return Id == err_drv_unknown_argument || Id == err_drv_unknown_argument_with_suggestion ||
           Id == err_drv_unsupported_opt || Id == err_drv_unsupported_opt_with_suggestion ||
           Id == err_drv_unsupported_opt_for_target || Id == err_drv_unsupported_option_argument ||
           Id == err_drv_clang_unsupported;
  }

  bool FromBuild;
};

ClangErrors runClang(std::vector<std::string> Words, const CompileCommand &Command, bool Colors,
                     SourceOverlay &Overlay, std::unique_ptr<clang::FrontendAction> Action) {
  ClangErrors Errors;
  llvm::raw_string_ostream Out(Errors.Text);
  const auto Files = llvm::makeIntrusiveRefCnt<clang::FileManager>(
      clang::FileSystemOptions(), llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem>(&Overlay));

#if LLVM_VERSION_MAJOR >= 21
  const auto Settings = std::make_unique<clang::DiagnosticOptions>();
#else
  const auto Settings = llvm::makeIntrusiveRefCnt<clang::DiagnosticOptions>();
#endif
  Settings->ShowColors = Colors;
  Out.enable_colors(Colors);
  ErrorPrinter Printer(Out, *Settings, Command.FromBuild);

  clang::tooling::addTargetAndModeForProgramName(Words, Command.Call.Compiler);
  clang::tooling::ToolInvocation Tool(std::move(Words), std::move(Action), Files.get());
  Tool.setDiagnosticConsumer(&Printer);
  Errors.Any = !Tool.run() || Printer.getNumErrors() > 0;
  for (const auto &[File, Line] : Printer.Lines)
    if (const std::optional<FileIdentity> Identity = Overlay.identify(File))
      Errors.Lines.emplace(*Identity, Line);
  return Errors;
}

} // namespace

ClangInvocation::ClangInvocation(const CompileCommand &Command, const Arguments &Args,
                                 SourceOverlay &Overlay)
    : Command(Command), Args(Args), Overlay(Overlay),
      Words(clangCommand(Command, Args.ExtraFlags, [&](const std::vector<std::string> &Tried) {
        auto Nothing = std::make_unique<PreprocessAction>([](clang::CompilerInstance &) {});
        return !runClang(Tried, Command, false, Overlay, std::move(Nothing)).Any;
      })) {}

void ClangInvocation::preprocess(const Handler &OnReady) const {
  runClang(Words, Command, false, Overlay, std::make_unique<PreprocessAction>(OnReady));
}

ClangErrors ClangInvocation::parse(const Handler &OnParsed) const {
  return runClang(Words, Command, usesColors(Args, stderr), Overlay,
                  std::make_unique<ParseAction>(OnParsed));
}

} // namespace chrconf::hosts
