// A conjunction of built-in constraints, kept solved: bindings, and what is left over.
#pragma once

#include "theory/Theory.h"

namespace chrconf {

/// Unification has the occurs check and is order-sorted: a variable may be narrowed to a subtype,
/// or become ground, and keeps its id. Of two equal variables the older one stands for both, so
/// the solved form does not depend on the order of the equations.
class BuiltinStore {
public:
  /// \p Residual must be the `constraints()` of a settled store.
  explicit BuiltinStore(Theory &Logic, Terms Residual = {})
      : Logic(Logic), Residual(std::move(Residual)) {}

  void tell(const Term &Condition);
  /// For terms in normal form.
  void unify(const Term &A, const Term &B);
  /// Gives \p Variable a type within \p Ty, and makes it ground if \p Ground.
  void narrow(const Term &Variable, const Type &Ty, bool Ground);

  /// Propagates the bindings through the constraints. False if the store is unsatisfiable.
  bool settle();
  bool failed() const { return Failed; }

  /// \p T under the bindings, in normal form.
  Term resolve(const Term &T) { return Logic.simplifier().instantiate(T, Values); }
  Terms resolve(Terms All);
  const Bindings &bindings() const { return Values; }
  /// Sorted, once the store is settled.
  const Terms &constraints() const { return Residual; }

private:
  void assume(const Term &Condition);
  void solve(const Term &A, const Term &B);
  bool tryBind(const Term &Variable, const Term &Value);
  void bind(VarId Id, const Term &Value);
  void requireInRange(const Term &Value, const Type &Ty);
  void makeGround(const Term &T);
  void keep(const Term &Condition);

  Theory &Logic;
  Bindings Values; ///< Idempotent.
  Terms Residual;
  bool Failed = false;
  bool Stale = false;     ///< Some binding has not reached the constraints.
  bool Unchecked = false; ///< The constraints have changed since they were last satisfiable.
};

} // namespace chrconf
