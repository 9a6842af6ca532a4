// clang-tidy's header filter and line filter. It applies them after a check has reported, but which
// findings pass must be known before they are grouped.
#pragma once

#include "hosts/clang/TranslationUnit.h"

#include "clang-tidy/ClangTidyDiagnosticConsumer.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Regex.h"

namespace chrconf::hosts {

class TidyFilters {
public:
  TidyFilters(const clang::tidy::ClangTidyContext &Tidy, const clang::SourceManager &Sources)
      : Options(Tidy.getOptions()), Lines(Tidy.getGlobalOptions().LineFilter), Sources(Sources) {}

  /// A finding is shown if it is an error, or if each filter passes one of its places.
  bool hides(const report::Finding &Found) const {
    bool InUserCode = false;
    bool InLines = false;
    const auto Look = [&](const Location &Loc) {
      const clang::SourceLocation Place = Sources.getExpansionLoc(sourceLocation(Loc));
      const llvm::StringRef File = Sources.getFilename(Place);
      if (!File.empty() && Sources.isInSystemHeader(Place) &&
          !(Options.SystemHeaders && *Options.SystemHeaders))
        return;
      InUserCode |= File.empty() || Sources.isInMainFile(Place) || passesHeaderFilter(File);
      InLines |= File.empty() || passesLineFilter(File, Sources.getExpansionLineNumber(Place));
    };
    Look(Found.Loc);
    for (const report::Note &Note : Found.Notes) {
      if (Note.IsCommented) // clang-tidy drops this note and all that follow.
        break;
      Look(Note.Loc);
    }
    return Found.Level != report::Severity::Error && !(InUserCode && InLines);
  }

private:
  bool passesHeaderFilter(llvm::StringRef File) const {
    const auto Matches = [File](const auto &Pattern) {
      return Pattern && !Pattern->empty() && llvm::Regex(*Pattern).match(File);
    };
#if LLVM_VERSION_MAJOR >= 19
    if (Matches(Options.ExcludeHeaderFilterRegex))
      return false;
#endif
    return Matches(Options.HeaderFilterRegex);
  }

  bool passesLineFilter(std::string_view File, unsigned Line) const {
    for (const clang::tidy::FileFilter &Filter : Lines)
      if (File.ends_with(Filter.Name))
        return Filter.LineRanges.empty() ||
               llvm::any_of(Filter.LineRanges, [Line](const auto &Range) {
                 return Range.first <= Line && Line <= Range.second;
               });
    return Lines.empty();
  }

  const clang::tidy::ClangTidyOptions &Options;
  const std::vector<clang::tidy::FileFilter> &Lines;
  const clang::SourceManager &Sources;
};

} // namespace chrconf::hosts
