// Clang's constant evaluator, as a bounded interpreter that leaves no trace on the compilation.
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

/// Computes what code gives at run time. Undefined behaviour, a side effect, anything that is no
/// constant expression and a spent budget all give no value.
class Evaluator {
public:
  explicit Evaluator(clang::ASTContext &Context) : Context(Context) {}

  std::optional<clang::APValue> evaluate(const clang::Expr &Closed);

  /// Calls a function or constructor. A method's object comes first in \p Args. If it is not
  /// constexpr, it must only return an expression, or only initialize scalar members. \p AsConstant
  /// takes the paths for compile time, which much of the standard library needs.
  std::optional<clang::APValue> call(const clang::FunctionDecl &Callee,
                                     llvm::ArrayRef<clang::APValue> Args, bool AsConstant);

private:
  std::optional<clang::APValue> run(const clang::Expr &Closed, const void *Account,
                                    bool AsConstant);
  clang::Expr *argument(const clang::APValue &Value, clang::QualType Parameter);
  std::optional<clang::APValue> substitute(const clang::Expr *Part,
                                           const clang::FunctionDecl &Callee,
                                           llvm::ArrayRef<clang::Expr *> Args,
                                           const clang::Expr *Object);
  std::optional<clang::APValue> initializeMembers(const clang::CXXConstructorDecl &Constructor,
                                                  llvm::ArrayRef<clang::Expr *> Args);

  clang::ASTContext &Context;
  /// The steps granted so far to each function; under null, to all expressions together.
  llvm::DenseMap<const void *, uint64_t> Granted;
};

/// The expression of a function whose body is one `return`; otherwise null.
const clang::Expr *returnedExpression(const clang::FunctionDecl &Callee);

} // namespace chrconf::cxx
