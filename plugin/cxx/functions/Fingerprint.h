// A digest of a function and of everything that its behaviour depends on, for the result cache.
#pragma once

#include "llvm/ADT/ArrayRef.h"

#include <string>

namespace clang {
class APValue;
class ASTContext;
class Decl;
} // namespace clang

namespace chrconf::cxx {

struct Reach {
  std::string Digest;
  /// Whether it has an array that Clang's evaluator, which has no limit on memory, must not meet.
  bool NeedsMuchMemory = false;
  /// Whether code outside the standard library asks if it runs at compile time.
  bool AsksForStage = false;
};

/// Covers \p Roots and the functions, variables and types that they reach, the target and the
/// compiler's version. It is the same in every translation unit that has the same definitions.
///
/// It also has Clang work out each constant that it meets, so that Clang never does so, and
/// remembers the outcome, under the lower step limit of an `Evaluator`.
Reach reach(llvm::ArrayRef<const clang::Decl *> Roots, clang::ASTContext &Context);

/// The digest of a constant, and of what its pointers reach.
std::string fingerprint(const clang::APValue &Value, clang::ASTContext &Context);

} // namespace chrconf::cxx
