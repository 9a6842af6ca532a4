#include "hosts/clang/Unit.h"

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

/// Clang applies none of this to a plugin's diagnostics.
class Filter {
public:
  Filter(clang::ASTContext &Context, const Configuration &Config, const UnitPolicy &Policy)
      : Sources(Context.getSourceManager()), Diagnostics(Context.getDiagnostics()), Config(Config),
        Policy(Policy) {}

  bool isUsers(const Program &Source) const {
    return isUsers(Source.Loc) || std::any_of(Source.Rules.begin(), Source.Rules.end(),
                                              [&](const Rule &R) { return isUsers(R.Loc); });
  }

  void apply(report::Report &Checked) {
    std::erase_if(Checked.Findings, [&](const Finding &Found) { return isSilenced(Found); });
    for (Finding &Found : Checked.Findings) {
      if (Found.Level == Severity::Warning && Policy.WarningFlags && !Config.WerrorGiven &&
          Diagnostics.getWarningsAsErrors())
        Found.Level = Severity::Error;
      pointAtUsersCode(Found, *Checked.Source);
    }
  }

private:
  bool isUsers(const Location &Loc) const {
    if (Policy.SystemHeaders || (Policy.WarningFlags && !Diagnostics.getSuppressSystemWarnings()))
      return true;
    const clang::SourceLocation Place = Sources.getExpansionLoc(sourceLocation(Loc));
    return !Sources.isInSystemHeader(Place) || isPrecompiledForUser(Sources.getFileID(Place));
  }

  /// CMake's precompiled header calls itself a system header, which makes one of each header that
  /// it includes. Precompiling the rules must not turn their check off.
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
    return (Policy.Comments && hasComment(Found)) ||
           !Seen.emplace(Found.Loc.Handle, Found.Message).second;
  }

  /// As in clang-tidy, a comment may stand in a macro's definition or where the macro is used.
  bool hasComment(const Finding &Found) {
    if (isSilencedInOriginal(Found))
      return true;
    for (clang::SourceLocation Loc = sourceLocation(Found.Loc); Loc.isValid();
         Loc = Sources.getImmediateExpansionRange(Loc).getBegin()) {
      const auto [File, Offset] = Sources.getDecomposedSpellingLoc(Loc);
      const auto Text = Sources.getBufferDataOrNone(File);
      if (Text && Comments.try_emplace(File, std::string_view(Text->data(), Text->size()))
                      .first->second.silences(report::describe(Found.Id).Label,
                                              Sources.getLineNumber(File, Offset)))
        return true;
      if (!Loc.isMacroID())
        break;
    }
    return false;
  }

  /// With -save-temps or distcc, Clang compiles preprocessed text, which has lost its comments.
  bool isSilencedInOriginal(const Finding &Found) {
    const auto Text = Sources.getBufferDataOrNone(Sources.getMainFileID());
    const clang::PresumedLoc Place = Sources.getPresumedLoc(sourceLocation(Found.Loc));
    if (!Text || Place.isInvalid())
      return false;
    if (!Originals)
      Originals.emplace(std::string_view(Text->data(), Text->size()));
    return Originals->silences(report::describe(Found.Id).Label, Place.getFilename(),
                               Place.getLine());
  }

  /// A user's program may have all its faults in a library's rules. The finding must still lead to
  /// it, and clang-tidy would hide one that does not.
  void pointAtUsersCode(Finding &Found, const Program &Source) const {
    if (!isUsers(Found.Loc) &&
        std::none_of(Found.Notes.begin(), Found.Notes.end(),
                     [&](const report::Note &Note) { return isUsers(Note.Loc); }))
      Found.Notes.push_back({Source.Loc, "the program that includes these rules is here"});
  }

  const clang::SourceManager &Sources;
  const clang::DiagnosticsEngine &Diagnostics;
  const Configuration &Config;
  const UnitPolicy &Policy;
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

/// Stands for the programs of a file from which they could not be extracted.
std::shared_ptr<const Program> wholeFile(const clang::SourceManager &Sources) {
  const clang::SourceLocation Start = Sources.getLocForStartOfFile(Sources.getMainFileID());
  const std::string File = Sources.getFilename(Start).str();
  return std::make_shared<Program>(Program{File, {File, 1, 1, Start.getRawEncoding()}});
}

} // namespace

std::vector<report::Report> checkUnit(clang::ASTContext &Context, const Configuration &Config,
                                      const UnitPolicy &Policy) {
  std::vector<std::shared_ptr<const Program>> Programs;
  std::vector<report::Report> Reports;
  Filter Shown(Context, Config, Policy);
  try {
    Programs = cxx::extractPrograms(Context);
  } catch (const std::exception &Error) {
    Shown.apply(
        Reports.emplace_back(failure(wholeFile(Context.getSourceManager()), Config, Error.what())));
  }
  if (Programs.empty())
    return Reports;

  // The modules of a wanted program are checked too, so that what is theirs is not blamed on it.
  std::set<const Program *> Wanted;
  std::set<const Program *> Included;
  for (size_t I = Programs.size(); I-- > 0;) {
    const Program &Source = *Programs[I];
    if (Shown.isUsers(Source) && !(Policy.IsTaken && Policy.IsTaken(Programs[I])))
      Wanted.insert(&Source);
    if (Wanted.contains(&Source) || Included.contains(&Source))
      for (const Module &Part : Source.Modules)
        Included.insert(Part.Source.get());
  }

  driver::Driver Driver(Config.Options, Policy.Output);
  for (const std::shared_ptr<const Program> &Source : Programs) {
    if (!Wanted.contains(Source.get()) && !Included.contains(Source.get()))
      continue;
    report::Report Checked{Source};
    try {
      if (Policy.Analyze)
        Checked = Driver.check(Source);
    } catch (const std::exception &Error) {
      Checked = failure(Source, Config, Error.what());
    }
    if (Wanted.contains(Source.get()))
      Shown.apply(Reports.emplace_back(std::move(Checked)));
  }
  return Reports;
}

void addFixIts(const clang::DiagnosticBuilder &Note, const SourceEditor::Insertions &Fix) {
  for (const SourceEditor::Insertion &Change : Fix)
    Note << clang::FixItHint::CreateInsertion(sourceLocation(Change.Loc), Change.Text);
}

} // namespace chrconf::hosts
