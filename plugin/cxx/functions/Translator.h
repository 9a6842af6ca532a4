// Translates the body of a host function into one expression, by running it on symbolic values.
//
// A path that reaches something without an exact model (a loop, a throw, a division by zero)
// *escapes*: on it, the result is the uninterpreted call of the function itself. Every method that
// gives a null term has let the whole current path escape.
#pragma once

#include "cxx/values/UserValues.h"

namespace chrconf::cxx {

class Translator {
public:
  Translator(clang::ASTContext &Context, TypeTable &Types, UserValues &Values)
      : Context(Context), Types(Types), Values(Values), Interpreter(Context) {}

  /// The value of \p Call, a call of \p Callee on variables; null if no more is known than that.
  /// \p Object is the value of `*this`, or null. A translator serves for one function.
  Term translate(const Term &Call, const clang::FunctionDecl &Callee, const clang::APValue *Object);

private:
  struct Local {
    Term Value;
    Term Unset = Term::boolean(false);
  };
  /// What `this` points to: a constant, a symbolic value, or neither if it has no data.
  struct Receiver {
    const clang::APValue *Constant = nullptr;
    Term Value;
  };
  /// One activation. Its conditions are relative to the current path.
  struct Frame {
    std::map<const clang::ValueDecl *, Local> Locals;
    Receiver Self;
    bool HasAliases = false; ///< A local reference would not follow an assignment.
    Term Result;
    Term Returned = Term::boolean(false);
    Term Broken = Term::boolean(false);
  };
  using Statements = llvm::ArrayRef<const clang::Stmt *>;
  using Action = llvm::function_ref<void()>;
  class Descent;

  // TranslateStatements.cpp
  void escapeIf(const Term &Condition);
  Term escape();
  void abandon();
  Term bounded(Term Value);
  void assuming(const Term &Condition, Action Run);
  void branch(const Term &Condition, Action Then, Action Else);
  Term invoke(const clang::FunctionDecl &Callee, const Terms &Args, const Receiver &Self);
  void execute(const clang::Stmt *S);
  void executeAll(Statements Sequence);
  void executeIf(const clang::IfStmt &If);
  void executeSwitch(const clang::SwitchStmt &Switch);
  void enterCase(llvm::ArrayRef<std::pair<Term, Statements>> Cases, Statements Default);
  void declare(const clang::Decl &D);
  void perform(const clang::Expr &Written);
  void assign(const clang::Expr &Target, const Term &Value);

  // TranslateExpressions.cpp
  Term value(const clang::Expr &Written);
  bool isClosed(const clang::Stmt &S) const;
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
  Term call(const clang::CallExpr &E);
  Term stringMethod(const clang::CallExpr &E, const clang::FunctionDecl &Callee, const Term &Text);
  std::optional<Term> libraryCall(const clang::FunctionDecl &Callee, const Terms &Args);

  clang::ASTContext &Context;
  TypeTable &Types;
  UserValues &Values;
  Evaluator Interpreter;

  Frame Now;
  Terms Path;
  Term Escaped = Term::boolean(false);
  std::vector<const clang::FunctionDecl *> Active;
  int Fuel = 10000; ///< Nodes left to visit. Without any, the translation is given up.
  unsigned Depth = 0;
};

/// One level of recursion, paid for while it lives.
class Translator::Descent {
public:
  explicit Descent(Translator &Owner) : Owner(Owner) {
    constexpr unsigned MaxDepth = 200;
    Owner.Fuel = ++Owner.Depth > MaxDepth ? 0 : Owner.Fuel - 1;
  }
  ~Descent() { --Owner.Depth; }
  Descent(const Descent &) = delete;
  Descent &operator=(const Descent &) = delete;

  bool allowed() const { return Owner.Fuel > 0; }

private:
  Translator &Owner;
};

/// The function that runs when \p Callee is called: a lambda's function pointer leads to its body.
const clang::FunctionDecl *bodyOwner(const clang::FunctionDecl *Callee);

} // namespace chrconf::cxx
