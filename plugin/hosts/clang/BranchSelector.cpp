#include "hosts/clang/BranchSelector.h"

#include "clang/Lex/PPCallbacks.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"

#include <filesystem>

namespace chrconf::hosts {
namespace {

/// One inclusion of a file by Clang.
struct ClangInclusion {
  bool IsSystem = false;
  std::vector<std::pair<unsigned, unsigned>> Skipped; ///< First and last lines.
};

class InclusionRecorder : public clang::PPCallbacks {
public:
  InclusionRecorder(const clang::SourceManager &Sources,
                    std::map<clang::FileID, ClangInclusion> &Into)
      : Sources(Sources), Into(Into) {}

  void FileChanged(clang::SourceLocation Loc, FileChangeReason Reason,
                   clang::SrcMgr::CharacteristicKind Kind, clang::FileID /*Previous*/) override {
    if (Reason == EnterFile)
      Into.try_emplace(Sources.getFileID(Loc), ClangInclusion{clang::SrcMgr::isSystem(Kind)});
  }

  void SourceRangeSkipped(clang::SourceRange Range, clang::SourceLocation Last) override {
    Into[Sources.getFileID(Range.getBegin())].Skipped.emplace_back(
        Sources.getSpellingLineNumber(Range.getBegin()), Sources.getSpellingLineNumber(Last));
  }

private:
  const clang::SourceManager &Sources;
  std::map<clang::FileID, ClangInclusion> &Into;
};

/// Those of the sorted \p Lines that lie between \p After and \p Before.
std::span<const unsigned> between(const std::vector<unsigned> &Lines, unsigned After,
                                  unsigned Before) {
  const auto First = llvm::upper_bound(Lines, After);
  return {First, std::lower_bound(First, Lines.end(), Before)};
}

std::span<const unsigned> inBranch(const std::vector<unsigned> &Lines, const Conditional &Whole,
                                   size_t Branch) {
  return between(Lines, Whole.Directives[Branch].Line, Whole.Directives[Branch + 1].Line);
}

bool sharesLine(std::span<const unsigned> Some, const std::vector<unsigned> &Sorted) {
  return llvm::any_of(
      Some, [&](unsigned Line) { return std::binary_search(Sorted.begin(), Sorted.end(), Line); });
}

bool isDslHeader(const std::string &Name, SourceOverlay &Overlay) {
  const std::filesystem::path Folder = std::filesystem::path(Name).parent_path();
  return Overlay.identify((Folder / "dsl/layout.hpp").string()) ||
         Overlay.identify((Folder / "../dsl/layout.hpp").string());
}

/// Preprocesses the whole main file, and returns whether any token is the identifier `chr`.
bool preprocess(clang::Preprocessor &Input) {
  Input.IgnorePragmas();
  Input.EnterMainSourceFile();
  bool NamesDsl = false;
  clang::Token Next;
  do {
    Input.Lex(Next);
    NamesDsl |= Next.is(clang::tok::identifier) && Next.getIdentifierInfo()->isStr("chr");
  } while (Next.isNot(clang::tok::eof));
  return NamesDsl;
}

} // namespace

BranchSelector::BranchSelector(const CompilerView *View, SourceOverlay &Overlay)
    : View(View), Overlay(Overlay) {
  if (View != nullptr)
    for (const auto &[Name, Seen] : View->Files)
      if (const std::optional<FileIdentity> Identity = Overlay.identify(Name))
        // A file may appear under several names. Keep the entry with the most lines, since an
        // include guard empties the later ones.
        if (const CompilerView::File *&Known = Compiled[*Identity];
            Known == nullptr || Known->Inclusions[0].size() < Seen.Inclusions[0].size())
          Known = &Seen;
}

bool BranchSelector::holdsRules(const File &Source, const Conditional &Tested) const {
  const auto Within = [&](const auto &ByLine) {
    return llvm::make_range(ByLine.upper_bound(Tested.firstLine()),
                            ByLine.lower_bound(Tested.lastLine()));
  };
  for (const auto &Defined : Within(Source.Lexed.Defines))
    for (const auto &Entry : Files)
      if (Entry.second.Lexed.RuleTokens.contains(Defined.second))
        return true;
  return !between(Source.Lexed.RuleLines, Tested.firstLine(), Tested.lastLine()).empty() ||
         (Source.Compiled != nullptr && !Within(Source.Compiled->DslLines).empty());
}

bool BranchSelector::selectBranches(clang::Preprocessor &Input) {
  MayUseDsl = false;
  if (!Input.getLangOpts().CPlusPlus20)
    return false;
  const clang::SourceManager &Sources = Input.getSourceManager();
  std::map<clang::FileID, ClangInclusion> Inclusions;
  Input.addPPCallbacks(std::make_unique<InclusionRecorder>(Sources, Inclusions));
  // A missing or precompiled header cannot be scanned, so it may use the DSL.
  MayUseDsl = preprocess(Input) || Input.getDiagnostics().hasFatalErrorOccurred() ||
              !Input.getPreprocessorOpts().ImplicitPCHInclude.empty();

  std::map<FileIdentity, std::vector<unsigned>> Parsed;
  for (const auto &[Id, Included] : Inclusions) {
    const std::string Name = Sources.getFilename(Sources.getLocForStartOfFile(Id)).str();
    const std::optional<FileIdentity> Identity = Overlay.identify(Name);
    if (Name.empty() || !Identity)
      continue;
    const CompilerView::File *Seen = Compiled.contains(*Identity) ? Compiled[*Identity] : nullptr;
    if ((Included.IsSystem && (Seen == nullptr || Seen->DslLines.empty())) ||
        isDslHeader(Name, Overlay))
      continue;
    if (!Files.contains(*Identity))
      Files.emplace(*Identity, File{Name, {Overlay.original(Name), Input.getLangOpts()}, Seen});
    std::vector<unsigned> &Lines = Parsed[*Identity];
    auto Skipped = Included.Skipped.begin();
    for (const unsigned Line : Files.at(*Identity).Lexed.CodeLines) {
      while (Skipped != Included.Skipped.end() && Skipped->second < Line)
        ++Skipped;
      if (Skipped == Included.Skipped.end() || Line < Skipped->first)
        Lines.push_back(Line);
    }
  }

  bool MissesRules = false;
  if (View != nullptr)
    for (const auto &[Name, Seen] : View->Files)
      if (Seen.IsIncluded && !Seen.DslLines.empty() && !isDslHeader(Name, Overlay))
        if (const std::optional<FileIdentity> Identity = Overlay.identify(Name))
          MissesRules |= !Parsed.contains(*Identity);

  bool Forced = false;
  for (auto &[Identity, Lines] : Parsed) {
    llvm::sort(Lines);
    Forced |= compareBranches(Files.at(Identity), Lines, MissesRules);
  }
  updateOverlay();
  return Forced;
}

/// Compares Clang's branches in \p Source with the compiler's, and returns whether it forced any.
/// \p Parsed are the lines of code that Clang did not skip. \p MissesRules says that only the
/// compiler includes some file that names the DSL.
bool BranchSelector::compareBranches(File &Source, const std::vector<unsigned> &Parsed,
                                     bool MissesRules) {
  const LexedSource &Lexed = Source.Lexed;
  const bool IsKnown = View != nullptr && !Lexed.HasLineDirective;
  if (IsKnown && Source.Compiled == nullptr)
    // The compiler never read this file, so the difference lies in the conditional that includes
    // it.
    return false;
  Source.Unchecked.clear();
  const bool MayHideRules = !IsKnown && MissesRules;
  bool Forced = false;
  for (size_t Index = 0; Index < Lexed.Conditionals.size(); ++Index) {
    const Conditional &Tested = Lexed.Conditionals[Index];
    bool Differs = false;
    for (size_t Branch = 0; Branch < Tested.branches(); ++Branch) {
      const bool ByClang = !inBranch(Parsed, Tested, Branch).empty();
      const std::span<const unsigned> Code = inBranch(Lexed.CodeLines, Tested, Branch);
      if (IsKnown)
        Differs |= ByClang != llvm::any_of(Source.Compiled->Inclusions, [&](const auto &Lines) {
                     return sharesLine(Code, Lines);
                   });
      else
        Differs |= !ByClang && Tested.DependsOnCompiler &&
                   !(MayHideRules ? Code : inBranch(Lexed.RuleLines, Tested, Branch)).empty();
    }
    if (!Differs || Source.Choices.contains(Index))
      continue;
    const std::optional<size_t> Branch = IsKnown ? compilersBranch(Source, Index) : std::nullopt;
    if (Branch) {
      Source.Choices[Index] = *Branch;
      Forced = true;
    } else if ((MayHideRules || holdsRules(Source, Tested)) &&
               (Tested.DependsOnCompiler || !Tested.InParentheses || !View->Expanded)) {
      Source.Unchecked.insert(Index);
    }
  }
  return Forced;
}

/// Returns the branch that the build's compiler takes, or an index past the last if it takes none.
/// Returns nothing if that is unknown, or differs between inclusions of the file.
std::optional<size_t> BranchSelector::compilersBranch(const File &Source, size_t Index) const {
  const std::vector<Conditional> &All = Source.Lexed.Conditionals;
  const Conditional &Tested = All[Index];
  std::set<size_t> Taken;
  for (const std::vector<unsigned> &Lines : Source.Compiled->Inclusions) {
    if (!sharesLine(Source.Lexed.CodeLines, Lines))
      continue; // An include guard skipped this whole inclusion.
    size_t Branch = 0;
    while (Branch < Tested.branches() &&
           !sharesLine(inBranch(Source.Lexed.CodeLines, Tested, Branch), Lines))
      ++Branch;
    Taken.insert(Branch);
  }
  const size_t Branch = Taken.empty() ? Tested.branches() : *Taken.begin();
  if (Taken.size() > 1 || (Branch == Tested.branches() && View->Expanded && Tested.InParentheses))
    return std::nullopt;
  return Branch;
}

bool BranchSelector::updateOverlay() {
  std::map<FileIdentity, std::string> Forced;
  const bool WithVersions = View != nullptr && ReplacesVersions;
  for (const auto &[Identity, Source] : Files)
    if (!Source.Choices.empty() || (WithVersions && !Source.Lexed.VersionUses.empty()))
      Forced[Identity] = Source.Lexed.withBranches(
          Source.Choices, WithVersions ? View->Versions : decltype(View->Versions)());
  std::swap(Forced, Overlay.Replacements);
  return Forced != Overlay.Replacements;
}

bool BranchSelector::dropChoices(const std::set<SourceLine> &Errors) {
  const auto GiveUp = [&](const auto &IsGivenUp) {
    for (auto &Entry : Files) {
      File &Source = Entry.second;
      std::erase_if(Source.Choices, [&](const auto &Choice) {
        const Conditional &Tested = Source.Lexed.Conditionals[Choice.first];
        const bool HoldsRules = holdsRules(Source, Tested);
        const bool HoldsError = Errors.upper_bound({Entry.first, Tested.firstLine()}) !=
                                Errors.lower_bound({Entry.first, Tested.lastLine()});
        if (!IsGivenUp(HoldsRules, HoldsError))
          return false;
        if (HoldsRules)
          Source.Unchecked.insert(Choice.first);
        return true;
      });
    }
    return updateOverlay();
  };
  constexpr unsigned MaxDropAttempts = 3; // Each attempt costs another parse.
  if (++DropAttempts <= MaxDropAttempts &&
      GiveUp([](bool Rules, bool Error) { return Error && !Rules; }))
    return true;
  ReplacesVersions = false;
  return GiveUp([](bool Rules, bool) { return !Rules; }) || GiveUp([](bool, bool) { return true; });
}

std::vector<report::Note> BranchSelector::unchecked(const std::string &Compiler) const {
  const std::string Message =
      View != nullptr
          ? "not checked, because Clang cannot read this conditional as '" + Compiler + "' does"
          : "not checked, because '" + Compiler +
                "' could not be run to learn which of these branches it compiles";
  std::vector<report::Note> Errors;
  for (const auto &[Identity, Source] : Files) {
    llvm::SmallString<256> Path(Source.Name);
    if (Overlay.makeAbsolute(Path))
      Path = Source.Name;
    unsigned Covered = 0;
    for (const size_t Index : Source.Unchecked) {
      const Conditional &Tested = Source.Lexed.Conditionals[Index];
      if (Tested.firstLine() > Covered)
        Errors.push_back({{Path.str().str(), Tested.firstLine(), 1}, Message});
      Covered = std::max(Covered, Tested.lastLine());
    }
  }
  std::stable_sort(Errors.begin(), Errors.end(),
                   [](const auto &A, const auto &B) { return A.Loc.File < B.Loc.File; });
  return Errors;
}

} // namespace chrconf::hosts
