// The compiler plugin: clang++ -fplugin=chrconf.so -fplugin-arg-chrconf-NAME=VALUE

#include "hosts/clang/TranslationUnit.h"
#include "hosts/clang/VersionGuard.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"

namespace chrconf::hosts {
namespace {

using clang::DiagnosticsEngine;

DiagnosticsEngine::Level levelOf(report::Severity Level) {
  if (Level == report::Severity::Remark)
    return DiagnosticsEngine::Remark;
  return Level == report::Severity::Warning ? DiagnosticsEngine::Warning : DiagnosticsEngine::Error;
}

/// Reports \p Found through Clang. A message may hold a user's `%`, so it is passed as an argument
/// and never as a format string.
void show(DiagnosticsEngine &Out, const report::Finding &Found) {
  Out.Report(sourceLocation(Found.Loc), Out.getCustomDiagID(levelOf(Found.Level), "%0 [%1]"))
      << Found.Message << report::describe(Found.Id).Label;
  const unsigned NoteId = Out.getCustomDiagID(DiagnosticsEngine::Note, "%0");
  for (const report::Note &Note : Found.Notes) {
    const clang::DiagnosticBuilder Builder = Out.Report(sourceLocation(Note.Loc), NoteId);
    Builder << Note.Message;
    addFixIts(Builder, Note.Fix);
  }
}

class CheckConsumer : public clang::ASTConsumer {
public:
  CheckConsumer(clang::CompilerInstance &Compiler, Configuration Config)
      : Compiler(Compiler), Config(std::move(Config)) {}

  void HandleTranslationUnit(clang::ASTContext &Context) override {
    const CheckPolicy Policy{.Input = Compiler.hasPreprocessor() ? &Compiler.getPreprocessor()
                                                                 : nullptr};
    for (const report::Report &Checked : checkTranslationUnit(Context, Config, Policy))
      for (const report::Finding &Found : Checked.Findings)
        show(Compiler.getDiagnostics(), Found);
  }

private:
  clang::CompilerInstance &Compiler;
  Configuration Config;
};

class CheckAction : public clang::PluginASTAction {
  /// Runs after code generation, so that nothing the check evaluates can change the generated code.
  ActionType getActionType() override { return AddAfterMainAction; }

  bool ParseArgs(const clang::CompilerInstance &Compiler,
                 const std::vector<std::string> &Arguments) override {
    DiagnosticsEngine &Out = Compiler.getDiagnostics();
    bool AllGood = true;
    for (const std::string &Argument : Arguments) {
      if (const std::optional<std::string> Error = Config.set(Argument)) {
        Out.Report(Out.getCustomDiagID(DiagnosticsEngine::Error, "chrconf: %0")) << *Error;
        AllGood = false;
      }
    }
    return AllGood;
  }

  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance &Compiler,
                                                        llvm::StringRef /*File*/) override {
    return std::make_unique<CheckConsumer>(Compiler, Config);
  }

  Configuration Config;
};

const VersionGuard Guard("chrconf.so");
const clang::FrontendPluginRegistry::Add<CheckAction>
    Registration("chrconf", "check CHR programs for confluence");

} // namespace
} // namespace chrconf::hosts
