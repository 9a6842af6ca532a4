// The file that `chrconf --proof` writes and `chrconf verify` checks. docs/proofs.md describes it.
#pragma once

#include "ir/Result.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/raw_ostream.h"

namespace chrconf::verify {

/// One program with its evidence, as text for `proofFile`. \p Claimed must have been made with
/// `Settings::Diagrams`. It asks the program's evaluator for every answer that the verifier will
/// need.
std::string proofEntry(const Program &Source, const Result &Claimed);

/// The text of a proof file.
std::string proofFile(const std::vector<std::string> &Entries);

struct Entry {
  Program Source; ///< Its evaluator gives the answers in the file.
  Result Claimed;
  std::vector<std::string> Trusted; ///< Those answers, in words.
};

/// Any text is safe to pass. This checks only the form of the entries: `Verifier` checks their
/// claims.
llvm::Expected<std::vector<Entry>> readProofFile(llvm::StringRef Text);

class Verifier;

/// Checks \p Read, prints what came of it, and returns whether its verdict is verified.
bool verifyEntry(Verifier &Instance, const Entry &Read, llvm::raw_ostream &Out);

/// `chrconf verify`. The exit status is 0 if each file has programs and each of their verdicts is
/// verified, 2 if a file cannot be read as a proof file, and otherwise 1.
int verifyFiles(const std::vector<std::string> &Paths, llvm::raw_ostream &Out,
                llvm::raw_ostream &Errors);

} // namespace chrconf::verify
