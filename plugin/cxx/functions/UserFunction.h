// The callable of a `chr::function`: its translation, its fingerprint and its concrete values.
#pragma once

#include "cxx/values/UserValues.h"
#include "ir/Program.h"

namespace chrconf::cxx {

class UserFunction {
public:
  /// \p Call is the function applied to the variables 0 to arity - 1.
  UserFunction(const clang::TemplateArgument &Callable, const Term &Call, TypeTable &Types,
               UserValues &Values);

  const Function &model() const { return Model; }
  /// Whether it takes a term and returns its `is_integer()`.
  bool testsForInteger() const { return TestsForInteger; }
  /// The value of a call on literals, or null if it cannot be known.
  Term evaluate(const Term &Call, Evaluator &Interpreter) const;

private:
  TypeTable &Types;
  UserValues &Values;
  Function Model;
  const clang::FunctionDecl *Callee = nullptr; ///< Null if it must not be looked into.
  const clang::APValue *Object = nullptr;
  bool AsksForStage = false;
  bool TestsForInteger = false;
};

} // namespace chrconf::cxx
