#include "hosts/clang/TranslationUnit.h"

#include "cxx/Extract.h"
#include "driver/Driver.h"
#include "hosts/shared/NoLint.h"
#include "hosts/shared/OriginalComments.h"

#include "clang/AST/ASTContext.h"
#include "clang/Basic/Diagnostic.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/HeaderSearch.h"
#include "clang/Lex/Preprocessor.h"

#include <algorithm>
#include <set>

namespace chrconf::hosts {
namespace {

using report::Finding;
using report::Severity;

/// Applies -w, -Werror, system headers and suppression comments to findings. Clang does not do that
/// for a plugin's diagnostics.
class FindingFilter {
public:
  FindingFilter(clang::ASTContext &Context, const Configuration &Config, const CheckPolicy &Policy)
      : Sources(Context.getSourceManager()), Diagnostics(Context.getDiagnostics()), Config(Config),
        Policy(Policy) {}

  bool isUserCode(const Program &Source) const {
    return isUserCode(Source.Loc) || std::any_of(Source.Rules.begin(), Source.Rules.end(),
                                                 [&](const Rule &R) { return isUserCode(R.Loc); });
  }

  void apply(report::Report &Checked) {
    std::erase_if(Checked.Findings, [&](const Finding &Found) { return isSilenced(Found); });
    for (Finding &Found : Checked.Findings) {
      if (Found.Level == Severity::Warning && Policy.WarningFlags && !Config.WerrorGiven &&
          Diagnostics.getWarningsAsErrors())
        Found.Level = Severity::Error;
      pointAtUserCode(Found, *Checked.Source);
      markComments(Found);
    }
  }

private:
  bool isUserCode(const Location &Loc) const {
    if (Policy.SystemHeaders || (Policy.WarningFlags && !Diagnostics.getSuppressSystemWarnings()))
      return true;
    const clang::SourceLocation Place = Sources.getExpansionLoc(sourceLocation(Loc));
    return !Sources.isInSystemHeader(Place) || isPrecompiledForUser(Sources.getFileID(Place));
  }

  /// Whether \p File is a user's header that counts as a system header only because CMake's
  /// precompiled header, which declares itself one, includes it. Precompiling rules must not turn
  /// their check off.
  bool isPrecompiledForUser(clang::FileID File) const {
#if LLVM_VERSION_MAJOR >= 18
    const auto Ref = Sources.getFileEntryRefForID(File);
    const auto *Entry = Ref ? &*Ref : nullptr;
#else
    const clang::FileEntry *Pointer = Sources.getFileEntryForID(File);
    const auto *Entry = Pointer != nullptr ? &Pointer : nullptr;
#endif
    if (Policy.Input == nullptr || Entry == nullptr ||
        Policy.Input->getHeaderSearchInfo().getFileDirFlavor(*Entry) != clang::SrcMgr::C_User)
      return false;
    for (clang::SourceLocation From = Sources.getIncludeLoc(File); From.isValid();
         From = Sources.getIncludeLoc(Sources.getFileID(From)))
      if (Sources.getFilename(From).contains("/cmake_pch"))
        return true;
    return false;
  }

  bool isSilenced(const Finding &Found) {
    if (Found.Level != Severity::Remark && Policy.WarningFlags &&
        Diagnostics.getIgnoreAllWarnings())
      return true;
    // Instantiations of one template may give the same finding.
    return (Policy.Comments && hasComment(Found.Id, Found.Loc)) ||
           !Seen.emplace(Found.Loc.Handle, Found.Message).second;
  }

  /// Records the comments that clang-tidy will apply by itself.
  void markComments(Finding &Found) {
    const auto Mark = [&](std::vector<report::Note> &Notes) {
      for (report::Note &Note : Notes)
        Note.IsCommented = hasComment(Found.Id, Note.Loc);
    };
    Found.IsHidden = hasComment(Found.Id, Found.Loc);
    Mark(Found.Notes);
    if (Found.Conflicting) {
      Mark(Found.Conflicting->IfFirst);
      Mark(Found.Conflicting->IfLast);
    }
  }

  /// As in clang-tidy, a comment may stand in a macro's definition or where the macro is used.
  bool hasComment(Check Id, const Location &At) {
    if (isSilencedInOriginal(Id, At))
      return true;
    for (clang::SourceLocation Loc = sourceLocation(At); Loc.isValid();
         Loc = Sources.getImmediateExpansionRange(Loc).getBegin()) {
      const auto [File, Offset] = Sources.getDecomposedSpellingLoc(Loc);
      const auto Text = Sources.getBufferDataOrNone(File);
      if (Text && Comments.try_emplace(File, std::string_view(Text->data(), Text->size()))
                      .first->second.silences(report::describe(Id).Label,
                                              Sources.getLineNumber(File, Offset)))
        return true;
      if (!Loc.isMacroID())
        break;
    }
    return false;
  }

  /// With -save-temps or distcc, Clang compiles preprocessed text, which has lost its comments.
  bool isSilencedInOriginal(Check Id, const Location &At) {
    const auto Text = Sources.getBufferDataOrNone(Sources.getMainFileID());
    const clang::PresumedLoc Place = Sources.getPresumedLoc(sourceLocation(At));
    if (!Text || Place.isInvalid())
      return false;
    if (!Originals)
      Originals.emplace(std::string_view(Text->data(), Text->size()));
    return Originals->silences(report::describe(Id).Label, Place.getFilename(), Place.getLine());
  }

  /// Adds a note at the user's program if \p Found points only into a library's rules. The user
  /// needs that location, and clang-tidy hides a finding that has none in the user's code.
  void pointAtUserCode(Finding &Found, const Program &Source) const {
    if (!isUserCode(Found.Loc) &&
        std::none_of(Found.Notes.begin(), Found.Notes.end(),
                     [&](const report::Note &Note) { return isUserCode(Note.Loc); }))
      Found.Notes.push_back({Source.Loc, "the program that includes these rules is here"});
  }

  const clang::SourceManager &Sources;
  const clang::DiagnosticsEngine &Diagnostics;
  const Configuration &Config;
  const CheckPolicy &Policy;
  std::map<clang::FileID, NoLintIndex> Comments;
  std::optional<OriginalComments> Originals;
  std::set<std::pair<uint64_t, std::string>> Seen;
};

report::Report failure(std::shared_ptr<const Program> Source, const Configuration &Config,
                       const char *Reason) {
  report::Report Failed{std::move(Source)};
  Failed.Analysis.Obstacles.push_back({Obstacle::Unread{std::string("chrconf failed: ") + Reason}});
  Failed.Findings = report::findingsOf(*Failed.Source, Failed.Analysis, Config.Options);
  return Failed;
}

/// Returns an empty program named after the main file, on which a failure of the extraction is
/// reported.
std::shared_ptr<const Program> placeholderProgram(const clang::SourceManager &Sources) {
  const clang::SourceLocation Start = Sources.getLocForStartOfFile(Sources.getMainFileID());
  const std::string File = Sources.getFilename(Start).str();
  return std::make_shared<Program>(Program{File, {File, 1, 1, Start.getRawEncoding()}});
}

} // namespace

std::vector<report::Report> checkTranslationUnit(clang::ASTContext &Context,
                                                 const Configuration &Config,
                                                 const CheckPolicy &Policy) {
  std::vector<std::shared_ptr<const Program>> Programs;
  std::vector<report::Report> Reports;
  FindingFilter Shown(Context, Config, Policy);
  try {
    Programs = cxx::extractPrograms(Context);
  } catch (const std::exception &Error) {
    Shown.apply(Reports.emplace_back(
        failure(placeholderProgram(Context.getSourceManager()), Config, Error.what())));
  }
  if (Programs.empty())
    return Reports;

  // The modules of a reported program are checked too, so that their findings are not attributed to
  // it.
  std::set<const Program *> Reported;
  std::set<const Program *> Included;
  for (size_t I = Programs.size(); I-- > 0;) {
    const Program &Source = *Programs[I];
    if (Shown.isUserCode(Source) &&
        !(Policy.IsReportedElsewhere && Policy.IsReportedElsewhere(Programs[I])))
      Reported.insert(&Source);
    if (Reported.contains(&Source) || Included.contains(&Source))
      for (const Module &Part : Source.Modules)
        Included.insert(Part.Source.get());
  }

  driver::Driver Driver(Config.Options, Policy.Output);
  for (const std::shared_ptr<const Program> &Source : Programs) {
    if (!Reported.contains(Source.get()) && !Included.contains(Source.get()))
      continue;
    report::Report Checked{Source};
    try {
      if (Policy.Analyze)
        Checked = Driver.check(Source);
    } catch (const std::exception &Error) {
      Checked = failure(Source, Config, Error.what());
    }
    if (Reported.contains(Source.get()))
      Shown.apply(Reports.emplace_back(std::move(Checked)));
  }
  return Reports;
}

void addFixIts(const clang::DiagnosticBuilder &Note, const SourceEditor::Insertions &Fix) {
  for (const SourceEditor::Insertion &Change : Fix)
    Note << clang::FixItHint::CreateInsertion(sourceLocation(Change.Loc), Change.Text);
}

} // namespace chrconf::hosts
