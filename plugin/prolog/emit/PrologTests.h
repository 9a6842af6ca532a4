// Writes the values and conditions of one rule as Prolog goals that raise no error and bind no
// variable of the heads. It follows what is known of the variables as it goes.
#pragma once

#include "prolog/emit/PrologRule.h"

namespace chrconf::prolog {

class PrologTests {
protected:
  PrologTests(const Rule &Source, PrologFile &File);

  struct VariableSets {
    std::set<VarId> Seen;
    std::set<VarId> Ground;
    std::set<VarId> Checked; ///< The variables that are known to hold a number.
  };

  static bool mayDivideByZero(const Term &T) {
    return T.has(OpTrait::Divides) && (!T.arg(1).isLiteral() || T.arg(1).intValue() == 0);
  }
  static void note(const Term &T, std::set<VarId> &Into) {
    for (const Term &V : variablesOf({T}))
      Into.insert(V.id());
  }
  static bool allIn(const Term &T, const std::set<VarId> &Ids) {
    return !anySubterm(T, [&](const Term &V) { return V.isVariable() && !Ids.contains(V.id()); });
  }
  bool isGround(const Term &T) const { return allIn(T, Known.Ground); }
  bool hasNew(const Term &T) const { return !allIn(T, Known.Seen); }
  Term temporary() { return Term::variable(Next++, "T"); }

  /// The body of the function that \p Call calls, over its operands.
  Term expand(const Term &Call) const;
  Term cast(const Term &T, Terms &Out);
  /// An expression for `is`. \p Out gets the goals that must hold before it is evaluated.
  Term number(const Term &T, const Type &Domain, Terms &Out);
  /// A variable that gets the value of `Branch(true)` if \p Condition holds, and else that of
  /// `Branch(false)`.
  template <typename Fn>
  Term choice(const Term &Condition, Terms &Out, Fn Branch);
  /// \p T as a term. \p Out gets the goals that compute its parts.
  Term data(const Term &T, Terms &Out);
  /// Matches \p Subject against \p Pattern, binding only the pattern's new variables.
  void match(const Term &Subject, const Term &Pattern, Terms &Out);
  /// `Target = Value`, folded into the `is` that has just computed the value.
  void assign(const Term &Target, const Term &Value, Terms &Out) const;
  void equation(const Term &T, bool Same, Terms &Out);
  void comparison(const Term &T, bool Holds, Terms &Out);
  void junction(const Term &T, bool Holds, Terms &Out);
  /// Appends goals that succeed once \p T is known to be \p Holds.
  void test(const Term &T, bool Holds, Terms &Out);

  PrologFile &File;
  VariableSets Known;
  VarId FirstTemporary = 0;
  VarId Next = 0;
  /// Whether the goals are wrapped in a `catch`, so that divisors need no test.
  bool Catching = false;
};

} // namespace chrconf::prolog
