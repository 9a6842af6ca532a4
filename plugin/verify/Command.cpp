// What `chrconf verify` prints: for each program, its verdict, its rules and what is trusted.
#include "ir/Print.h"
#include "theory/DeclaredTypes.h"
#include "verify/ProofFile.h"
#include "verify/proof/Assumptions.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

namespace chrconf::verify {

static std::string counted(size_t Count, const std::string &Noun) {
  return std::to_string(Count) + " " + Noun + (Count == 1 ? "" : "s");
}

static void printStatement(const Entry &Read, llvm::raw_ostream &Out) {
  const Printer Print{Read.Source.Language, limits::RuleNodes};
  for (const Rule &R : Read.Source.Rules)
    Out << "  " << Print.rule(R) << "\n";
  for (const Conflict &C : Read.Claimed.Conflicts)
    Out << "  counterexample: " << Print.goals(C.Query) << "\n";
  for (const Assumption &A : Read.Claimed.Assumptions) {
    Out << "  assumed: " << describe(A);
    if (A.Form == Assumption::Kind::Invariant)
      Out << ", " << Print.invariant(Read.Source.Declared.Invariants[A.Index]);
    if (A.Form == Assumption::Kind::DeclaredType &&
        isWellFormed(Read.Source.Declared.ArgumentTypes[A.Index], Read.Source))
      Out << ", "
          << Print.invariant(invariantOf(Read.Source.Declared.ArgumentTypes[A.Index], Read.Source));
    Out << "\n";
  }
  for (const std::string &Answer : Read.Trusted)
    Out << "  trusted: " << Answer << "\n";
}

bool verifyEntry(Verifier &Instance, const Entry &Read, llvm::raw_ostream &Out) {
  const Judgement Found = Instance.check(Read.Source, Read.Claimed);
  const std::string Subject = "CHR program " + inQuotes(Read.Source.Label);
  const bool Confluent = Read.Claimed.Outcome == Verdict::Confluent;
  switch (Found.Form) {
  case Judgement::Kind::NoClaim:
    Out << "not verified: " << Subject << " has no verdict\n";
    return false;
  case Judgement::Kind::Rejected:
    Out << "rejected: " << Subject << " is not shown to be " << (Confluent ? "" : "not ")
        << "confluent: " << Found.Reason << "\n";
    return false;
  case Judgement::Kind::Verified:
    break;
  }
  Out << "verified: " << Subject << " is " << (Confluent ? "" : "not ") << "confluent ("
      << (Confluent ? counted(Found.Peaks, "peak")
                    : counted(Found.Counterexamples, "counterexample"))
      << ", " << counted(Found.Steps, "step") << ")\n";
  printStatement(Read, Out);
  return true;
}

/// Reads a proof file. \p Path may be a pipe, so the size is limited while reading.
static llvm::Expected<std::vector<Entry>> load(const std::string &Path) {
  constexpr size_t MaxBytes = size_t{256} << 20U;
  std::ifstream In(Path, std::ios::binary);
  std::string Text;
  std::array<char, 1U << 16U> Block{};
  while (In && Text.size() <= MaxBytes)
    Text.append(Block.data(), In.read(Block.data(), Block.size()).gcount());
  if (In.eof())
    return readProofFile(Text);
  return llvm::make_error<llvm::StringError>(
      In ? "it is larger than 256 MiB" : std::strerror(errno), llvm::inconvertibleErrorCode());
}

int verifyFiles(const std::vector<std::string> &Paths, llvm::raw_ostream &Out,
                llvm::raw_ostream &Errors) {
  Verifier Instance;
  size_t Programs = 0;
  size_t Verified = 0;
  int Status = 0;
  for (const std::string &Path : Paths) {
    llvm::Expected<std::vector<Entry>> Entries = load(Path);
    if (!Entries) {
      Out.flush();
      Errors << "chrconf: error: cannot read " << inQuotes(Path) << ": "
             << llvm::toString(Entries.takeError()) << "\n";
      Status = 2;
      continue;
    }
    if (Entries->empty()) {
      Out << "not verified: " << inQuotes(Path) << " has no programs\n";
      Status = std::max(Status, 1);
    }
    for (const Entry &Read : *Entries)
      Verified += verifyEntry(Instance, Read, Out) ? 1 : 0;
    Programs += Entries->size();
  }
  if (Programs > 0)
    Out << Verified << " of " << counted(Programs, "program") << " verified\n";
  return std::max(Status, Verified < Programs ? 1 : 0);
}

} // namespace chrconf::verify
