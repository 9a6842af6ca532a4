// A line's hash is a polynomial, modulo 2^64, of the 100 UTF-16 units from the line's start on,
// without blanks and tabs. After a colon comes how many lines so far have had that hash.

#include "report/formats/LineHashes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/JSON.h"

#include <map>

namespace chrconf::report {

std::vector<std::string> lineHashes(const std::vector<std::string> &Lines) {
  constexpr size_t Window = 100;
  constexpr uint64_t Base = 37;
  constexpr llvm::UTF16 EndOfFile = 0xFFFF;

  std::vector<llvm::UTF16> Units;
  std::vector<size_t> Starts;
  for (const std::string &Line : Lines) {
    Starts.push_back(Units.size());
    llvm::SmallVector<llvm::UTF16, 128> Wide;
    llvm::convertUTF8ToUTF16String(llvm::json::isUTF8(Line) ? Line : llvm::json::fixUTF8(Line),
                                   Wide);
    for (const llvm::UTF16 Unit : Wide)
      if (Unit != ' ' && Unit != '\t')
        Units.push_back(Unit);
    Units.push_back(&Line == &Lines.back() ? EndOfFile : '\n');
  }
  Units.resize(Units.size() + Window);

  std::vector<std::string> Hashes;
  std::map<uint64_t, unsigned> Seen;
  for (const size_t Start : Starts) {
    uint64_t Hash = 0;
    for (size_t I = Start; I < Start + Window; ++I)
      Hash = Hash * Base + Units[I];
    Hashes.push_back(llvm::utohexstr(Hash, /*LowerCase=*/true) + ":" +
                     std::to_string(++Seen[Hash]));
  }
  return Hashes;
}

} // namespace chrconf::report
