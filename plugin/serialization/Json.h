// Programs and results as JSON, with every field, for the cache and for proof files.
//
// Each is an object that stands alone. Its terms are rows of a table, so shared subterms are
// written once and the text is never deeply nested. The readers are strict and take any input.
#pragma once

#include "ir/Result.h"

#include "llvm/Support/JSON.h"

namespace chrconf::serialization {

enum class Places : uint8_t { Keep, Omit };

/// `Evaluator`, `Editor` and `Location::Handle` are not stored. Modules keep their identity.
void writeProgram(llvm::json::OStream &Out, const Program &Source, Places Where = Places::Keep);
void writeResult(llvm::json::OStream &Out, const Result &Analysis);
/// Only the verdict, with its proof or its counterexamples.
void writeEvidence(llvm::json::OStream &Out, const Result &Analysis);
void writeTerms(llvm::json::OStream &Out, const Terms &Roots);

/// As `llvm::json::parse`, but it refuses text that would exhaust the stack or the memory.
llvm::Expected<llvm::json::Value> parseJson(llvm::StringRef Text);

/// A missing, unknown or ill-typed field is an error. So is what would be unsafe to use: a null
/// term where one is needed, an operation with the wrong number of operands, a head that is no
/// declared atom, an index out of range, and anything past `limits`.
llvm::Expected<std::shared_ptr<const Program>> readProgram(const llvm::json::Value &Stored);

/// Its indexes of rules, heads and invariants are checked against \p Source. Whether it is *true*
/// of \p Source is not.
llvm::Expected<Result> readResult(const llvm::json::Value &Stored, const Program &Source);
llvm::Expected<Result> readEvidence(const llvm::json::Value &Stored, const Program &Source);

llvm::Expected<Terms> readTerms(const llvm::json::Value &Stored);

} // namespace chrconf::serialization
