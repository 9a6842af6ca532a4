// The compiler plugin: clang++ -fplugin=chrconf.so -fplugin-arg-chrconf-NAME=VALUE

#include "hosts/clang/TranslationUnit.h"
#include "hosts/clang/VersionGuard.h"
#include "report/Arrange.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "llvm/ADT/STLExtras.h"

namespace chrconf::hosts {
namespace {

using clang::DiagnosticsEngine;

DiagnosticsEngine::Level levelOf(report::Severity Level) {
  if (Level == report::Severity::Remark)
    return DiagnosticsEngine::Remark;
  return Level == report::Severity::Warning ? DiagnosticsEngine::Warning : DiagnosticsEngine::Error;
}

/// Clang prints a fix-it only together with the source line.
bool needsLineForFix(const report::Note &Note, const clang::DiagnosticOptions &Style) {
  return llvm::any_of(Note.Fix, [&](const SourceEditor::Insertion &Change) {
    return Style.ShowParseableFixits || Change.Loc.Line == Note.Loc.Line;
  });
}

/// Reports \p Found through Clang. A message may hold a user's `%`, so it is passed as an argument
/// and never as a format string.
void show(DiagnosticsEngine &Out, const report::Finding &Found) {
  clang::DiagnosticOptions &Style = Out.getDiagnosticOptions();
  const bool Quotes = Style.ShowCarets;
  Style.ShowCarets = Quotes && Found.QuotesLine;
  Out.Report(sourceLocation(Found.Loc), Out.getCustomDiagID(levelOf(Found.Level), "%0 [%1]"))
      << Found.Message << report::describe(Found.Id).Label;
  const unsigned NoteId = Out.getCustomDiagID(DiagnosticsEngine::Note, "%0");
  for (const report::Note &Note : Found.Notes) {
    Style.ShowCarets = Quotes && (Note.QuotesLine || needsLineForFix(Note, Style));
    const clang::DiagnosticBuilder Builder = Out.Report(sourceLocation(Note.Loc), NoteId);
    Builder << Note.Message;
    addFixIts(Builder, Note.Fix);
  }
  Style.ShowCarets = Quotes;
}

class CheckConsumer : public clang::ASTConsumer {
public:
  CheckConsumer(clang::CompilerInstance &Compiler, Configuration Config)
      : Compiler(Compiler), Config(std::move(Config)) {}

  void HandleTranslationUnit(clang::ASTContext &Context) override {
    const CheckPolicy Policy{.Input = Compiler.hasPreprocessor() ? &Compiler.getPreprocessor()
                                                                 : nullptr};
    for (report::Report &Checked : checkTranslationUnit(Context, Config, Policy)) {
      report::arrange(Checked, Config.Options);
      for (const report::Finding &Found : Checked.Findings)
        show(Compiler.getDiagnostics(), Found);
    }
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
