// The clang-tidy module: clang-tidy --load chrconf-tidy.so --checks='chr-*'

#include "hosts/clang/TidyFilters.h"
#include "hosts/clang/TranslationUnit.h"
#include "hosts/clang/VersionGuard.h"
#include "report/Arrange.h"

#include "clang-tidy/ClangTidyCheck.h"
#include "clang-tidy/ClangTidyModule.h"
#if LLVM_VERSION_MAJOR < 22
#include "clang-tidy/ClangTidyModuleRegistry.h"
#endif

#include <algorithm>
#include <set>
#include <utility>

namespace chrconf::hosts {
namespace {

using clang::DiagnosticIDs;
using clang::tidy::ClangTidyContext;

DiagnosticIDs::Level levelOf(report::Severity Level) {
  if (Level == report::Severity::Remark)
    return DiagnosticIDs::Remark;
  return Level == report::Severity::Warning ? DiagnosticIDs::Warning : DiagnosticIDs::Error;
}

/// The option that a key of `CheckOptions` sets, if it is one of ours. The checks share one
/// analysis, so "chr-confluence.max-depth" means the same as "chr.max-depth".
std::optional<std::string_view> optionOf(std::string_view Key) {
  const size_t Dot = Key.find('.');
  if (Dot == std::string_view::npos)
    return report::findOption(Key) != nullptr ? std::optional(Key) : std::nullopt;
  if (Key.starts_with("chr.") || Key.starts_with("chr-"))
    return Key.substr(Dot + 1);
  return std::nullopt;
}

/// Higher for a key that names fewer checks: a global one, then "chr.", then a check's own.
int specificityOf(std::string_view Key) {
  if (Key.starts_with("chr-"))
    return 2;
  return Key.starts_with("chr.") ? 1 : 0;
}

bool fixesByContract(const report::Finding &Found) {
  return llvm::any_of(Found.Notes,
                      [](const report::Note &N) { return N.IsContract && !N.Fix.empty(); });
}

/// clang-tidy makes one of these for each enabled check. The first does the work of them all.
class TidyCheck : public clang::tidy::ClangTidyCheck {
public:
  TidyCheck(llvm::StringRef Label, ClangTidyContext *Context)
      : ClangTidyCheck(Label, Context), Tidy(*Context) {
    const auto Checks = report::allChecks();
    const auto First = std::find_if(Checks.begin(), Checks.end(), [&](const auto &Info) {
      return Tidy.isCheckEnabled(Info.Label);
    });
    IsPrimary = First != Checks.end() && Label == First->Label;
    if (IsPrimary)
      readOptions();
  }

  void storeOptions(clang::tidy::ClangTidyOptions::OptionMap &Into) override {
    if (IsPrimary)
      for (const report::OptionInfo &Option : report::allOptions())
        Options.store(Into, Option.Label, llvm::StringRef(Option.Get(Config.Options)));
  }

  void registerMatchers(clang::ast_matchers::MatchFinder *Finder) override {
    if (IsPrimary)
      Finder->addMatcher(clang::ast_matchers::translationUnitDecl(), this);
  }

  void check(const clang::ast_matchers::MatchFinder::MatchResult &Match) override {
    for (const std::string &Error : Errors)
      configurationDiag("%0", DiagnosticIDs::Error) << Error;
    if (!Errors.empty())
      return;

    Configuration Enabled = Config;
    for (const report::CheckInfo &Info : report::allChecks())
      if (!Tidy.isCheckEnabled(Info.Label))
        Enabled.Options.Checks.append(",-").append(Info.Label);
    // clang-tidy applies suppression comments itself, but some versions do not apply them to
    // errors. So with `werror` they are applied here too.
    const auto &SystemHeaders = Tidy.getOptions().SystemHeaders;
    const CheckPolicy Policy{.WarningFlags = false,
                             .Comments = Config.Options.Werror,
                             .SystemHeaders = SystemHeaders && *SystemHeaders};
    const TidyFilters Filters(Tidy, *Match.SourceManager);
    for (report::Report &Checked : checkTranslationUnit(*Match.Context, Enabled, Policy)) {
      for (report::Finding &Found : Checked.Findings)
        Found.IsHidden |= Filters.hides(Found);
      report::arrange(Checked, Config.Options);
      const bool HasContract = llvm::any_of(Checked.Findings, fixesByContract);
      for (const report::Finding &Found : Checked.Findings)
        show(Found, HasContract);
    }
  }

private:
  void readOptions() {
    // Entries are applied in order, so the last one wins. As for clang-tidy's own checks, that is
    // the one from the nearest configuration file, and within a file the most specific.
    std::set<std::tuple<unsigned, int, std::string, std::string>> Entries;
    for (const auto &Entry : Tidy.getOptions().CheckOptions)
      Entries.emplace(Entry.getValue().Priority, specificityOf(Entry.getKey()),
                      Entry.getKey().str(), Entry.getValue().Value);
    for (const auto &[Priority, Specificity, Key, Value] : Entries)
      if (const std::optional<std::string_view> Option = optionOf(Key))
        if (const std::optional<std::string> Error = Config.set(std::string(*Option) + "=" + Value))
          Errors.push_back("in the key '" + Key + "': " + *Error);
  }

  /// A contract ends all conflicts, so with \p HasContract no other repair of one has a fix.
  void show(const report::Finding &Found, bool HasContract) {
    const char *Label = report::describe(Found.Id).Label;
    Tidy.diag(Label, sourceLocation(Found.Loc), "%0", levelOf(Found.Level)) << Found.Message;
    // --fix-notes does nothing if two notes have a fix, so only the best repair has one.
    bool Fixed = false;
    for (const report::Note &Note : Found.Notes) {
      // clang-tidy would drop a note under a suppression comment, and all the notes after it.
      const Location &Place = Note.IsCommented && !Found.IsHidden ? Found.Loc : Note.Loc;
      const clang::DiagnosticBuilder Builder =
          Tidy.diag(Label, sourceLocation(Place), "%0", DiagnosticIDs::Note);
      Builder << Note.Message;
      const bool IsNeedless = HasContract && Found.Conflicting && !Note.IsContract;
      if (!Note.Fix.empty() && !IsNeedless && !std::exchange(Fixed, true) &&
          claimLocations(Note.Fix))
        addFixIts(Builder, Note.Fix);
    }
  }

  /// Claims the locations that \p Fix edits, or returns false if an earlier fix has one of them.
  /// Two repairs at one location were not checked together and may not compile together, so the
  /// second is left for the next run.
  bool claimLocations(const SourceEditor::Insertions &Fix) {
    if (std::any_of(Fix.begin(), Fix.end(),
                    [&](const auto &Change) { return Edited.contains(Change.Loc.Handle); }))
      return false;
    for (const SourceEditor::Insertion &Change : Fix)
      Edited.insert(Change.Loc.Handle);
    return true;
  }

  ClangTidyContext &Tidy;
  bool IsPrimary = false;
  Configuration Config;
  std::vector<std::string> Errors;
  std::set<uint64_t> Edited;
};

class TidyModule : public clang::tidy::ClangTidyModule {
  void addCheckFactories(clang::tidy::ClangTidyCheckFactories &Factories) override {
    for (const report::CheckInfo &Info : report::allChecks())
      Factories.registerCheck<TidyCheck>(Info.Label);
  }
};

const VersionGuard Guard("chrconf-tidy.so");
const clang::tidy::ClangTidyModuleRegistry::Add<TidyModule>
    Registration("chr-module", "checks CHR programs for confluence and determinism");

} // namespace
} // namespace chrconf::hosts
