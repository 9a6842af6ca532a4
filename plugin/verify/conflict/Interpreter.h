// Concrete states and their steps. Where the truth is not certain, these throw `Uncertain`.
#pragma once

#include "verify/conflict/Guards.h"
#include "verify/conflict/Variants.h"

#include <functional>

namespace chrconf::verify {

struct ConcreteState {
  Terms Atoms;
  Terms Globals; ///< The value of each variable of the query.
  Terms Waiting;
  Terms Persistent; ///< Only in an abstract state: atoms that are there any number of times.
  VarId Unused = 0; ///< No variable from this one on occurs.
  bool Failed = false;
  bool IsOneOfSeveral = false; ///< A step on the way to it had other answers too.

  /// Whether the waiting goals can be ignored when states are compared: they are certainly
  /// satisfiable, and imply no equation.
  bool isExact() const;
  /// Everything that its steps depend on. A search visits one state for each key.
  Variant searchKey(Budget &Work) const;
  /// The query's bindings, the atoms and failure: what equivalent exact states have in common.
  Variant observablePart(Budget &Work) const;
};

/// What `findStep` does with a step whose outcome is not certain.
enum class IfUncertain : uint8_t { Throw, Skip };

/// Calls \p Accept on each result of one step of \p Applied, until it returns true. The atoms that
/// a step leaves keep their order, and come before the new ones.
bool findStep(Session &Run, const Rule &Applied, const ConcreteState &S, IfUncertain OnUncertain,
              const std::function<bool(ConcreteState &&)> &Accept);

/// Whether no two of \p Atoms are identical.
bool isSet(Terms Atoms);

/// Whether \p Atom is of a declared constraint, with arguments of its types.
bool isWellTyped(const Program &Source, const Term &Atom);

} // namespace chrconf::verify
