// A CHR state: atoms, the values of the global variables, and the built-ins left unsolved.
#pragma once

#include "ir/Result.h"
#include "theory/BuiltinStore.h"

#include <unordered_set>

namespace chrconf {

/// Variables below `FirstLocal` are those of the query or ancestor. All failed states are equal.
struct State {
  Terms Atoms;
  Terms Globals;
  Terms Constraints;
  bool Failed = false;
  VarId FirstLocal = 0;
  VarId NextVariable = 0;

  /// The state whose global variables are those of \p Atoms and \p Constraints.
  static State initial(Terms Atoms, Terms Constraints, VarId FirstLocal);

  Term freshVariable(const Term &Like) {
    return Term::variable(NextVariable++, Like.name(), Like.type());
  }
  /// Takes over the bindings and constraints of \p Builtins, which it settles.
  void update(BuiltinStore &Builtins);
  /// Sorts the atoms and renumbers the locals, so that most equivalent states become equal.
  void normalize();

  /// The work that it takes to build or compare the state.
  uint64_t weight() const;
  uint64_t hash() const;
  friend bool operator==(const State &A, const State &B);
};

/// \p T with one and the same constant in place of each local of \p Owner.
Term anonymize(const Term &T, const State &Owner);

/// Turns the states of one diagram or derivation into what a user reads.
class Namer {
public:
  explicit Namer(const State &Initial);

  Term name(const Term &T);
  Terms name(Terms All);
  Snapshot snapshot(const State &S);
  /// Starts another derivation, whose locals are new ones even where their ids are the same.
  void forgetLocals();

private:
  void choose(const Term &Variable);

  Terms Globals;
  VarId FirstLocal;
  std::unordered_map<VarId, Name> Chosen;
  std::unordered_set<Name> Taken;
};

} // namespace chrconf

template <>
struct std::hash<chrconf::State> {
  size_t operator()(const chrconf::State &S) const { return S.hash(); }
};
