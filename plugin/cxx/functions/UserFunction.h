// A user's function, which is the C++ callable of a `chr::function`: its translation, its
// fingerprint and its evaluation on literals.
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
  Term evaluate(const Term &Call, ConstantEvaluator &Evaluator) const;

private:
  TypeTable &Types;
  UserValues &Values;
  Function Model;
  /// Null if the function must be treated as uninterpreted.
  const clang::FunctionDecl *Callee = nullptr;
  const clang::APValue *Object = nullptr;
  bool TestsConstantEvaluation = false;
  bool TestsForInteger = false;
};

} // namespace chrconf::cxx
