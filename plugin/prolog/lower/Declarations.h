// The modes and types of a file's constraints.
#pragma once

#include "prolog/lower/WrittenRule.h"

namespace chrconf::prolog {

/// The narrowest type that includes both.
Type commonType(const Type &A, const Type &B);

/// Holds two views of each constraint: the declaration as written, which limits the queries, and
/// the weaker one that holds in every state, which is in `constraints()`.
class Declarations {
public:
  /// A declaration that a head or a call in \p Rules contradicts is dropped from both views.
  Declarations(const ConsultedFile &File, const std::vector<WrittenRule> &Rules);

  const std::vector<Constraint> &constraints() const { return Constraints; }
  /// Null if \p Atom is no constraint.
  const Constraint *find(const Term &Atom) const;
  /// Whether the arguments of \p Atom have the declared modes and types.
  bool admits(const Term &Atom) const;
  /// Whether the bound parts of \p Value fit \p TypeName.
  bool hasType(const Term &Value, const Term &TypeName) const {
    size_t Fuel = 2 * limits::RuleNodes;
    return hasType(Value, TypeName, Fuel);
  }
  /// Small values of each argument that has a `--->` type or `float`, under the key
  /// `name/arity:index`.
  std::map<Name, Terms> samples() const;
  /// The types `natural` and `dense_int`, and the enumerations, of the ground arguments.
  std::vector<ArgumentType> argumentTypes() const;
  /// The declarations and the types, as written.
  Terms written() const;
  /// The constraint of \p Atom with its modes as written, such as `find(+, -)`.
  Term modesOf(const Term &Atom) const;
  /// Follows aliases, up to a built-in type or to the alternatives of a `--->`.
  Term expand(Term TypeName) const;
  const Term &declaredType(const Term &Atom, size_t Place) const;
  /// Whether no instance of \p Value has the type.
  bool excludes(const Term &TypeName, const Term &Value) const;
  /// Whether the two types are seen to have no value in common.
  bool areDisjoint(const Term &A, const Term &B) const;
  /// The type that SWI-Prolog checks an argument against at each call, or `any`.
  Term checkedType(const Term &Atom, size_t Place) const;
  /// Whether SWI-Prolog finds partners by a hash of the argument, so that it raises an error where
  /// it would match an unbound one.
  bool isHashKey(const Term &Atom, size_t Place) const;
  /// Whether SWI-Prolog's compiler assumes more of an argument than holds at every call.
  bool misleadsCompiler(const Term &Atom, size_t Place) const;
  /// The constants that SWI-Prolog's compiler takes a `+` argument to be among, without checking.
  /// There are none if a call may pass something else.
  const Terms &constantsAt(const Term &Atom, size_t Place) const;
  /// For each variable, the narrowest parameter among its places in \p Heads.
  std::vector<Parameter> variableTypes(const Terms &Heads, VarId Variables) const;

  /// Weakens an argument of the constraint of \p Atom to allow \p Given too. Returns whether that
  /// changed it.
  bool weaken(const Term &Atom, size_t Place, const Parameter &Given);
  /// Notes that a call may pass something that is not among `constantsAt`.
  void passOtherConstant(const Term &Atom, size_t Place);
  void weakenAll();
  /// Strengthens the view that holds in every state to \p Wanted, where a query can keep to that.
  void assume(const std::vector<Constraint> &Wanted);
  /// Notes what is ground at every call where goals run from left to right, as \p InOrder has it.
  void adoptCallModes(const Declarations &InOrder);
  /// Turns each `float` into a `number`. Prolog tells 0.0 from -0.0, and of the IR's types only
  /// `number` allows for that.
  void widenFloats();

private:
  struct Argument {
    Term Mode;            ///< `+`, `-` or `?`.
    bool Unbound = false; ///< A query must pass a variable.
    Term TypeName;
    Terms Constants;
    bool GetsOthers = false; ///< A call may pass what its enumeration does not list.
    bool GroundAtCalls = false;
    bool IsHashKey = false;
  };

  void declare(const Term &Item);
  void dropContradicted(const Term &Atom);
  void findHashKeys(const std::vector<WrittenRule> &Rules);
  bool hasType(const Term &Value, const Term &TypeName, size_t &Fuel) const;

  Terms valuesOf(const Term &TypeName, size_t Depth, size_t &Fuel) const;

  std::vector<Constraint> Constraints;
  std::vector<std::vector<Argument>> Arguments;
  std::map<Functor, size_t> Index;
  std::map<Functor, Term> Types;
  bool ChecksTypes;
};

} // namespace chrconf::prolog
