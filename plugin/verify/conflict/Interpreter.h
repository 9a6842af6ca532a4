// Concrete states and their steps. Where the truth is not certain, these throw `Uncertain`.
#pragma once

#include "verify/conflict/Guards.h"
#include "verify/conflict/Variants.h"

#include <functional>

namespace chrconf::verify {

struct Concrete {
  Terms Atoms;
  Terms Globals; ///< The value of each variable of the query.
  Terms Waiting;
  Terms Unlimited;  ///< Only in an abstract state: atoms that are there any number of times.
  VarId Unused = 0; ///< No variable from this one on occurs.
  bool Failed = false;

  /// Whether what waits can neither have failed unseen, nor make two states equal.
  bool isExact() const;
  /// All that its future depends on.
  Variant identity(Budget &Work) const;
  /// What equivalent exact states have in common.
  Variant appearance(Budget &Work) const;
};

enum class Doubts : uint8_t { Throw, Skip };

/// Calls \p Accept on each result of one step of \p Applied, until it returns true. The atoms that
/// a step leaves keep their order, and come before the new ones.
bool findStep(Session &Run, const Rule &Applied, const Concrete &S, Doubts InDoubt,
              const std::function<bool(Concrete &&)> &Accept);

/// Whether \p Atom is of a declared constraint, with arguments of its types.
bool isWellTyped(const Program &Source, const Term &Atom);

} // namespace chrconf::verify
