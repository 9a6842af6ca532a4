#include "cxx/program/Locations.h"

#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

unsigned lineOf(const Node &Origin) { return static_cast<unsigned>(Origin.Bits >> 32U); }

bool isOnLineOf(SourceLocation Loc, const Node &Origin, const SourceManager &Sources) {
  const PresumedLoc Presumed = Sources.getPresumedLoc(Loc);
  return Presumed.isValid() && Presumed.getLine() == lineOf(Origin);
}

/// Converts \p Origin to a source location, which is invalid if that fails. An origin holds a file
/// name and a line after `#line` and `-fmacro-prefix-map` have been applied, so the file may not
/// exist and the line may be another.
SourceLocation resolve(const Node &Origin, SourceLocation Near, const SourceManager &Sources) {
  FileID File = Sources.getFileID(Sources.getExpansionLoc(Near));
  if (const auto Entry = Sources.getFileManager().getOptionalFileRef(Origin.Text))
    File = Sources.translateFile(&Entry->getFileEntry());
  else if (!Sources.getBufferName(Sources.getExpansionLoc(Near))
                .contains(llvm::sys::path::filename(Origin.Text)))
    return {};
  const auto Column = static_cast<unsigned>(Origin.Bits);
  if (File.isInvalid() || lineOf(Origin) == 0)
    return {};
  const SourceLocation Loc = Sources.translateLineCol(File, lineOf(Origin), std::max(Column, 1U));
  return isOnLineOf(Loc, Origin, Sources) ? Loc : SourceLocation();
}

bool isWithin(SourceLocation Loc, const Decl &Owner, const SourceManager &Sources) {
  const CharSourceRange Range = Sources.getExpansionRange(Owner.getSourceRange());
  return Loc.isValid() && Range.isValid() &&
         Sources.isPointWithin(Sources.getExpansionLoc(Loc), Range.getBegin(), Range.getEnd());
}

} // namespace

Location locate(SourceLocation Loc, const SourceManager &Sources) {
  const PresumedLoc Presumed = Sources.getPresumedLoc(Sources.getFileLoc(Loc));
  if (Presumed.isInvalid())
    return {};
  return {Presumed.getFilename(), Presumed.getLine(), Presumed.getColumn(), Loc.getRawEncoding()};
}

SourceLocation memberLocation(const Node &Member, const Decl &Owner) {
  const SourceManager &Sources = Owner.getASTContext().getSourceManager();
  const Node *Origin = &Member + 1;
  requireWellFormed(Member.Size > 1 && Origin->What == NodeKind::origin);
  const SourceLocation Named = Member.TextLoc;
  if (Named.isValid() && (isOnLineOf(Named, *Origin, Sources) || isWithin(Named, Owner, Sources)))
    return Named;
  // A name that is written elsewhere is a constant, or the argument of a helper.
  const SourceLocation Call = resolve(*Origin, Owner.getLocation(), Sources);
  if (Named.isValid() && !isWithin(Call, Owner, Sources))
    return Named;
  return Call.isValid() ? Call : Owner.getLocation();
}

} // namespace chrconf::cxx
