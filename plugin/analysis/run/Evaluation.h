// Evaluates expressions and guards on concrete values, as a real run does.
//
// It works on a rule as it was written, and shares nothing with the normal form that proofs use.
// Whatever a real run might do differently, such as an overflow or a Prolog error, is "unknown".
#pragma once

#include "theory/BuiltinStore.h"

namespace chrconf {

class Evaluation {
public:
  /// The variables from \p FirstFresh are the rule's locals, which a guard may bind.
  Evaluation(Theory &Logic, VarId FirstFresh)
      : Builtins(std::in_place, Logic), NextVariable(FirstFresh), Logic(Logic),
        FirstFresh(FirstFresh), RaisesErrors(Logic.program().dialect().ArithmeticRaisesErrors) {}

  enum class Status : uint8_t { Known, Waits, IllTyped, Undefined, Unknown };
  struct Value {
    Status How = Status::Unknown;
    Term Data;
  };
  Value value(const Term &T);

  /// `Waits` and `No` both mean that a guard does not hold, and `Undefined` ends it at once.
  enum class Truth : uint8_t { Yes, No, Waits, Undefined, Unknown };
  /// The truth of \p Condition, or of its negation if not \p Positive.
  Truth test(const Term &Condition, bool Positive = true);

  /// Runs a `Foreign` or a `Test`, without taking over its bindings.
  SourceEvaluator::Solution solve(const Term &Goal, bool InGuard);
  Term freshVariable(const Term &Like) {
    return Term::variable(NextVariable++, Like.name(), Like.type());
  }

  /// The bindings made so far. It is never empty: `optional` only lets it be replaced.
  std::optional<BuiltinStore> Builtins;
  VarId NextVariable;
  /// Whether a Prolog operand may be unbound for now. Otherwise that is an error.
  bool OperandsMayWait = false;

private:
  Value apply(const Term &T, Terms Args);
  Value truthValue(const Term &Condition);
  Truth junction(const Term &Condition, bool Positive);
  Truth identity(const Term &Condition, bool Positive);
  Truth bindLocals(const Terms &Equations);
  Truth foreign(const Term &Goal, bool Positive);

  Theory &Logic;
  VarId FirstFresh;
  bool RaisesErrors;
  bool MayBacktrack = false; ///< A Prolog goal has bound a local, and may have other solutions.
};

} // namespace chrconf
