#include "hosts/shared/OriginalComments.h"

#include "hosts/shared/LineMarker.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

#include <set>

namespace chrconf::hosts {
namespace {

bool isWordPart(char C) { return llvm::isAlnum(C) || C == '_'; }

/// The macro that \p Line defines; empty if there is none.
llvm::StringRef definedMacro(llvm::StringRef Line) {
  for (const char *Word : {"#", "define"}) {
    Line = Line.ltrim();
    if (!Line.consume_front(Word))
      return {};
  }
  return Line.ltrim().take_while(isWordPart);
}

} // namespace

OriginalComments::OriginalComments(std::string_view Preprocessed) {
  const llvm::StringRef Text(Preprocessed.data(), Preprocessed.size());
  if (!readLineMarker(Text.split('\n').first))
    return;
  for (const llvm::StringRef Line : llvm::split(Text, '\n'))
    if (const auto Marker = readLineMarker(Line); Marker && !Files.contains(Marker->File))
      read(Marker->File);
}

void OriginalComments::read(const std::string &File) {
  if (!llvm::sys::fs::is_regular_file(File))
    return;
  const auto Buffer = llvm::MemoryBuffer::getFile(File);
  const llvm::StringRef Text = Buffer ? (*Buffer)->getBuffer() : "";
  Original &Added =
      Files.emplace(File, Original{{}, NoLintIndex({Text.data(), Text.size()})}).first->second;
  Definition *Continued = nullptr;
  for (const llvm::StringRef Line : llvm::split(Text, '\n')) {
    Added.Lines.push_back(Line.rtrim().str());
    const unsigned Number = Added.Lines.size();
    if (Continued != nullptr)
      Continued->LastLine = Number;
    else if (const llvm::StringRef Name = definedMacro(Line); !Name.empty())
      Continued = &(Macros[Name.str()] = {&Added, Number, Number});
    if (!Added.Lines.back().ends_with('\\'))
      Continued = nullptr;
  }
}

bool OriginalComments::silences(std::string_view Check, const std::string &File,
                                unsigned Line) const {
  const auto Found = Files.find(File);
  if (Found == Files.end())
    return false;
  std::vector<Definition> Pending{{&Found->second, Line, Line}};
  std::set<const Definition *> Seen;
  while (!Pending.empty()) {
    const auto [Source, First, Last] = Pending.back();
    Pending.pop_back();
    for (unsigned Number = std::max(First, 1U); Number <= Last && Number <= Source->Lines.size();
         ++Number) {
      if (Source->Comments.silences(Check, Number))
        return true;
      for (llvm::StringRef Rest = Source->Lines[Number - 1]; !Rest.empty();) {
        Rest = Rest.drop_until(isWordPart);
        const llvm::StringRef Word = Rest.take_while(isWordPart);
        Rest = Rest.substr(Word.size());
        const auto Macro = Macros.find(Word.str());
        if (Macro != Macros.end() && Seen.insert(&Macro->second).second)
          Pending.push_back(Macro->second);
      }
    }
  }
  return false;
}

} // namespace chrconf::hosts
