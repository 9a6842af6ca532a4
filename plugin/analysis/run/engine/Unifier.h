// The engine's logical variables: their types, which of two is bound, and what that wakes. It
// follows `store`, in the DSL's engine/store.hpp.
#pragma once

#include "machine/Machine.h"

namespace chrconf::engine {

/// Whether \p Value, which is no variable, is of the type \p Ty.
bool liesIn(const Type &Ty, const Term &Value);

/// No goal of a C++ run is ever taken back, so nothing here can be undone.
class Unifier {
public:
  explicit Unifier(machine::Machine &M) : M(M), Variables(M.bindings()) {}

  /// The machine makes a body's variables when the rule fires, but the engine when their first goal
  /// runs. This gives those of \p Goal that have no age yet theirs.
  void noteVariables(const Term &Goal);
  Term fresh(const Type &Ty);

  bool unify(const Term &A, const Term &B);
  /// Whether some binding would make the two identical.
  bool canUnify(const Term &A, const Term &B);
  /// Requires \p T to be of the type \p Ty, now or once it is bound.
  bool restrict(const Term &T, const Type &Ty);

  /// Sorts \p Atoms, which come newest first, as an index has them: there, an atom that a binding
  /// has changed counts as new.
  void sortAsIndexed(std::span<machine::AtomId> Atoms) const;

private:
  struct Facts {
    uint32_t Created = 0;
    uint32_t Rank = 0;
  };
  /// When a binding last changed an atom: the number of atoms, and of such bindings, until then.
  using Stamp = std::pair<machine::AtomId, uint32_t>;

  Facts &factsOf(const Term &Variable);
  bool unifyParts(const Term &A, const Term &B);
  bool bind(const Term &Variable, const Term &Value);
  bool narrow(const Term &Variable, const Type &Ty);
  void assign(const Term &Variable, const Term &Value);
  void restampWoken();

  machine::Machine &M;
  machine::Bindings &Variables;
  std::vector<Facts> ByVariable;
  std::vector<Stamp> ByAtom; ///< The second is 0 for an atom that has not been changed.
  uint32_t Clock = 0;
};

} // namespace chrconf::engine
