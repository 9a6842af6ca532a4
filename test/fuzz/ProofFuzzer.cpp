// Reads any bytes as a proof file, checks each entry, and prints the outcome. Start it from files
// that `chrconf --proof` wrote.
#include "serialization/Schema.h"
#include "verify/ProofFile.h"
#include "verify/Verifier.h"

#include <cctype>
#include <random>

using namespace chrconf;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  constexpr uint64_t Work = 300'000;
  static verify::Verifier Judge(Work);
  auto Entries = verify::readProofFile({reinterpret_cast<const char *>(Data), Size});
  if (!Entries) {
    llvm::consumeError(Entries.takeError());
    return 0;
  }
  for (const verify::Entry &Read : *Entries)
    verify::verifyEntry(Judge, Read, llvm::nulls());
  return 0;
}

/// Another token that may stand where \p Old does.
static std::string replacement(const std::string &Old, std::minstd_rand &Dice) {
  if (Old == "true" || Old == "false")
    return Old == "true" ? "false" : "true";
  if (std::isdigit(static_cast<unsigned char>(Old[0])) != 0)
    return std::to_string(Dice() % (Dice() % 2 == 0 ? 4 : 2 + 2 * (std::stoul(Old) & 63U)));
  std::string New = Old;
  const auto Among = [&](const auto &...Families) {
    for (const std::vector<std::string> &Names :
         {std::vector<std::string>(Families.begin(), Families.end())...})
      if (llvm::is_contained(Names, Old))
        New = Names[Dice() % Names.size()];
  };
  std::vector<std::string> Operators;
  for (const OpInfo &Info : OpInfo::All)
    Operators.emplace_back(Info.Stored);
  Among(Operators, serialization::names(TypeKind{}), serialization::names(Syntax{}),
        serialization::names(Criterion{}), serialization::names(Diagram::Closure{}),
        serialization::names(Measure::Kind{}), serialization::names(Conflict::Evidence{}),
        std::array{"variable", "ground"});
  return New;
}

extern "C" size_t LLVMFuzzerMutate(uint8_t *Data, size_t Size, size_t MaxSize);

/// Few changes of bytes get past the reader, so most mutations change one token for its like.
extern "C" size_t LLVMFuzzerCustomMutator(uint8_t *Data, size_t Size, size_t MaxSize,
                                          unsigned Seed) {
  constexpr const char *InToken = "abcdefghijklmnopqrstuvwxyz0123456789-+";
  std::minstd_rand Dice(Seed);
  std::string Text(reinterpret_cast<const char *>(Data), Size);
  for (int Tries = Size == 0 || Dice() % 4 == 0 ? 0 : 20; Tries > 0; --Tries) {
    const size_t Start = Text.find_first_of(InToken, Text.find_first_of("[,:", Dice() % Size));
    if (Start == std::string::npos)
      continue;
    const std::string Old = Text.substr(Start, Text.find_first_not_of(InToken, Start) - Start);
    const std::string New = replacement(Old.substr(0, 18), Dice);
    if (New == Old || Size + New.size() > MaxSize)
      continue;
    Text.replace(Start, Old.size(), New);
    std::copy(Text.begin(), Text.end(), Data);
    return Text.size();
  }
  return LLVMFuzzerMutate(Data, Size, MaxSize);
}
