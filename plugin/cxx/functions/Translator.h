// Translates the body of a user's function into one expression, by running it on symbolic values.
//
// A path that reaches something without an exact model (a loop, a throw, a division by zero)
// *escapes*: on it, the result is the uninterpreted call of the function itself. When a method
// returns a null term, the whole current path has escaped.
#pragma once

#include "cxx/values/UserValues.h"

namespace chrconf::cxx {

class Translator {
public:
  Translator(clang::ASTContext &Context, TypeTable &Types, UserValues &Values)
      : Context(Context), Types(Types), Values(Values), Evaluator(Context) {}

  /// Returns an expression for \p Call, which applies \p Callee to variables, or null if nothing is
  /// known about it. \p Object is the value of `*this`, or null. Use a new translator for each
  /// function.
  Term translate(const Term &Call, const clang::FunctionDecl &Callee, const clang::APValue *Object);

private:
  struct Local {
    Term Value;
    Term Uninitialized = Term::boolean(false);
  };
  /// What `this` points to: a constant, a symbolic value, or neither if it has no data.
  struct Receiver {
    const clang::APValue *Constant = nullptr;
    Term Value;
  };
  /// The state of one function call. Its conditions are relative to the current path.
  struct Frame {
    std::map<const clang::ValueDecl *, Local> Locals;
    Receiver Self;
    /// Whether a local reference exists. It would not see an assignment, so assignments then
    /// escape.
    bool HasAliases = false;
    Term Result;
    Term Returned = Term::boolean(false);
    Term HitBreak = Term::boolean(false);
  };
  using Statements = llvm::ArrayRef<const clang::Stmt *>;
  using Callback = llvm::function_ref<void()>;
  class DepthGuard;

  // TranslateStatements.cpp
  void escapeIf(const Term &Condition);
  Term escape();
  void abandonPath();
  Term limitSize(Term Value);
  void assuming(const Term &Condition, Callback Run);
  void branch(const Term &Condition, Callback Then, Callback Else);
  Term invoke(const clang::FunctionDecl &Callee, const Terms &Args, const Receiver &Self);
  void execute(const clang::Stmt *S);
  void executeAll(Statements Sequence);
  void executeIf(const clang::IfStmt &If);
  void executeSwitch(const clang::SwitchStmt &Switch);
  void enterCase(llvm::ArrayRef<std::pair<Term, Statements>> Cases, Statements Default);
  void declare(const clang::Decl &D);
  void executeExpression(const clang::Expr &Written);
  void assign(const clang::Expr &Target, const Term &Value);

  // TranslateExpressions.cpp
  Term value(const clang::Expr &Written);
  bool usesNoLocals(const clang::Stmt &S) const;
  bool isStateless(const clang::Expr &E) const;
  Term constant(const clang::Expr &E);
  Term compute(const clang::Expr &E);
  Term select(const clang::Expr &Condition, llvm::function_ref<Term()> Then,
              llvm::function_ref<Term()> Else);
  Term read(const clang::Expr &E);
  Term member(const clang::MemberExpr &E);
  Term converted(const clang::CastExpr &Cast);
  Term unary(const clang::UnaryOperator &E);
  Term binary(const clang::BinaryOperator &E);
  Term arithmetic(clang::BinaryOperatorKind Code, const Term &A, const Term &B);
  Term shift(Op Code, const Term &Value, const Term &Count);
  Term call(const clang::CallExpr &E);
  Term stringMethod(const clang::CallExpr &E, const clang::FunctionDecl &Callee, const Term &Text);
  std::optional<Term> stdLibraryCall(const clang::FunctionDecl &Callee, const Terms &Args);

  clang::ASTContext &Context;
  TypeTable &Types;
  UserValues &Values;
  ConstantEvaluator Evaluator;

  Frame Current;
  Terms PathCondition;
  Term Escaped = Term::boolean(false);
  std::vector<const clang::FunctionDecl *> CallStack;
  int Fuel = 10000; ///< How many more AST nodes may be visited. At 0, the translation is given up.
  unsigned Depth = 0;
};

/// Counts one level of recursion while it exists, and takes one unit of fuel. Exceeding the maximum
/// depth takes all of it.
class Translator::DepthGuard {
public:
  explicit DepthGuard(Translator &Owner) : Owner(Owner) {
    constexpr unsigned MaxDepth = 200;
    Owner.Fuel = ++Owner.Depth > MaxDepth ? 0 : Owner.Fuel - 1;
  }
  ~DepthGuard() { --Owner.Depth; }
  DepthGuard(const DepthGuard &) = delete;
  DepthGuard &operator=(const DepthGuard &) = delete;

  bool allowed() const { return Owner.Fuel > 0; }

private:
  Translator &Owner;
};

/// Returns the function whose body runs when \p Callee is called. That is \p Callee itself, except
/// that a lambda's static invoker gives the lambda's call operator.
const clang::FunctionDecl *resolveLambdaInvoker(const clang::FunctionDecl *Callee);

} // namespace chrconf::cxx
