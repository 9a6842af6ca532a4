// Runs C++ code with Clang's constant evaluator, within a budget and without affecting the
// compilation.
#pragma once

#include "clang/AST/APValue.h"
#include "llvm/ADT/DenseMap.h"

#include <optional>

namespace clang {
class ASTContext;
class CXXConstructorDecl;
class Expr;
class FunctionDecl;
class QualType;
} // namespace clang

namespace chrconf::cxx {

/// Computes the value that code would have at run time. It returns nothing for undefined behaviour,
/// a side effect, code that is not a constant expression, or a spent budget.
class ConstantEvaluator {
public:
  explicit ConstantEvaluator(clang::ASTContext &Context) : Context(Context) {}

  std::optional<clang::APValue> evaluate(const clang::Expr &Closed);

  /// Calls a function or constructor. A method's object comes first in \p Args. A function that is
  /// not constexpr must only return an expression, or only initialize scalar members. \p AsConstant
  /// takes the paths for compile time, which much of the standard library needs.
  std::optional<clang::APValue> call(const clang::FunctionDecl &Callee,
                                     llvm::ArrayRef<clang::APValue> Args, bool AsConstant);

private:
  std::optional<clang::APValue> run(const clang::Expr &Closed, const void *BudgetKey,
                                    bool AsConstant);
  clang::Expr *argument(const clang::APValue &Value, clang::QualType Parameter);
  std::optional<clang::APValue> substitute(const clang::Expr *Part,
                                           const clang::FunctionDecl &Callee,
                                           llvm::ArrayRef<clang::Expr *> Args,
                                           const clang::Expr *Object);
  std::optional<clang::APValue> initializeMembers(const clang::CXXConstructorDecl &Constructor,
                                                  llvm::ArrayRef<clang::Expr *> Args);

  clang::ASTContext &Context;
  /// The steps granted so far to each function. The null key counts those of all plain expressions.
  llvm::DenseMap<const void *, uint64_t> Granted;
};

/// The expression of a function whose body is one `return`; otherwise null.
const clang::Expr *returnedExpression(const clang::FunctionDecl &Callee);

} // namespace chrconf::cxx
