// The store as it was when a new atom became active.
#pragma once

#include "machine/Store.h"

#include <array>

namespace chrconf::machine {

struct PastAtom {
  AtomId Id = 0;
  ConstraintId Constraint = 0;
  Term Value; ///< With the bindings of that time.
};

/// Oldest first, with the waiting goals. The last is the active atom.
using PastState = std::vector<PastAtom>;

/// The same for terms that differ only in their variables.
inline uint64_t variantHash(const Term &T) {
  if (!T.hasVariables() || T.isVariable())
    return T.isVariable() ? 0 : T.hash();
  uint64_t Hash = T.name().hash();
  for (const Term &Arg : T.args())
    Hash = mix(Hash, variantHash(Arg));
  return Hash;
}

} // namespace chrconf::machine
