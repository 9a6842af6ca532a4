// The file that `chrconf --proof` writes and `chrconf verify` checks. docs/proofs.md describes it.
#pragma once

#include "ir/Result.h"

#include "llvm/Support/raw_ostream.h"

namespace chrconf::verify {

/// One program with its evidence, as text for `proofFile`. \p Analysis must have been made with
/// `Settings::Diagrams`. It asks `Program::Evaluator` for every answer that the checker will need.
std::string proofEntry(const Program &Source, const Result &Analysis);

/// The text of a proof file.
std::string proofFile(const std::vector<std::string> &Entries);

/// `chrconf verify`. The exit status is 0 if no evidence is rejected, 1 if some is, and 2 if a file
/// cannot be read as a proof file.
int verifyFiles(const std::vector<std::string> &Paths, llvm::raw_ostream &Out,
                llvm::raw_ostream &Errors);

} // namespace chrconf::verify
