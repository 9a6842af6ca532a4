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

/// What is known of all the code that some declarations depend on.
struct Dependencies {
  std::string Digest;
  /// Whether the code has an array that is large, or of dynamic size. Clang's evaluator has no
  /// limit on memory, so it must not run such code.
  bool NeedsMuchMemory = false;
  /// Whether code outside the standard library tests if it runs at compile time, as
  /// `std::is_constant_evaluated` does.
  bool TestsConstantEvaluation = false;
};

/// The digest covers \p Roots, the functions, variables and types that they reach, the target and
/// the compiler's version. It is the same in every translation unit that has the same definitions.
///
/// This also makes Clang evaluate each constant that it reaches. Clang caches that result, so the
/// first evaluation must not happen under the lower step limit of a `ConstantEvaluator`.
Dependencies findDependencies(llvm::ArrayRef<const clang::Decl *> Roots,
                              clang::ASTContext &Context);

/// The digest of a constant, and of what its pointers reach.
std::string fingerprint(const clang::APValue &Value, clang::ASTContext &Context);

} // namespace chrconf::cxx
