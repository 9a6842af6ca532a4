// What is known of a rule's variables at one point of its guard or body, and its arithmetic.
#pragma once

#include "prolog/lower/OperandAnalysis.h"

namespace chrconf::prolog {

/// How far a variable is known to be bound. Apart from `Fresh`, each level implies those before it.
enum class Binding : uint8_t {
  Fresh, ///< A local that has not occurred yet.
  Open,
  Nonvar,
  Ground, ///< Its value is fixed by the time the rule fires.
};

class VariableFacts {
public:
  struct Variable {
    Binding Bound = Binding::Fresh;
    OperandKind AsOperand = OperandKind::Integer;
    /// It is declared, tested or computed to be an integer, and not just assumed to be.
    bool IsInteger = false;
    /// A condition on the state in which the rule fires, under which this is a number. May be null.
    Term IsNumberIf;
  };

  Variable &operator[](const Term &V) { return Variables[V.id()]; }
  const Variable &operator[](const Term &V) const { return Variables[V.id()]; }
  VarId size() const { return static_cast<VarId>(Variables.size()); }
  void add(OperandKind AsOperand) { Variables.push_back({Binding::Fresh, AsOperand}); }
  Term addLocal(Name Spelling, OperandKind AsOperand);

  Terms freshIn(const Term &T) const;
  bool hasFresh(const Term &T) const;
  bool isGround(const Term &T) const;
  bool isGroundOrFresh(const Term &T) const;
  bool isNonvar(const Term &T) const {
    return !T.isVariable() || (*this)[T].Bound >= Binding::Nonvar;
  }
  bool isInteger(const Term &T) const;

  /// Notes that each variable of \p T is at least as bound as \p Level.
  void raise(const Term &T, Binding Level);
  /// Notes that \p T, if it is a variable, holds a number of the type \p Ty.
  void holdsNumber(const Term &T, const Type &Ty);
  /// Keeps what is also known in \p Other, which is the end of another branch.
  void merge(const VariableFacts &Other);

  /// The operation for an arithmetic comparison or an `is`. Null if the IR has none.
  Term arithmetic(const Term &Goal) const;
  /// The type tests without which \p Operation may raise an error, if it is run as the rule fires.
  Terms uncheckedOperands(const Term &Operation) const;
  /// Notes that the arithmetic \p Operation has raised no error, if every run gets this far.
  void evaluated(const Term &Operation);

  /// Whether an earlier goal of the body may have bound a variable of the heads.
  bool MayHaveBound = false;
  /// The earlier goals of the body that are tests, and are decided when the rule fires.
  Term Passed = Term::boolean(true);
  /// Whether any other earlier goal of the body may have failed.
  bool MayHaveFailed = false;
  bool HasPosted = false; ///< An earlier goal of the body is a constraint.

private:
  Term expression(const Term &T) const;
  Type domainOf(const Terms &Operands) const;

  std::vector<Variable> Variables;
};

} // namespace chrconf::prolog
