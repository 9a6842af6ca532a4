// Symbolic states and their steps. A head matches and a guard is entailed, so by monotonicity a
// step of a state is a step of each of its instances, in any context.
#pragma once

#include "theory/BuiltinStore.h"
#include "verify/Session.h"

#include <functional>

namespace chrconf::verify {

struct State {
  Terms Atoms;
  Terms Globals; ///< The value of each variable of the ancestor.
  Terms Constraints;
  VarId Unused = 0; ///< No variable from this one on occurs.
  bool Failed = false;

  Terms all() const { return joined(joined(Globals, Atoms), Constraints); }
};

/// A place where a clause applies.
struct Redex {
  std::vector<size_t> Atoms; ///< For each head.
  Bindings Values;
};

/// Calls \p Accept on the matches of \p C until it returns true. With \p Needs, a match may also
/// depend on conditions on ground values, which are then in \p Needs during the call.
bool findRedex(Session &Run, const ClassifiedClause &C, const State &S, Terms *Needs,
               const std::function<bool(const Redex &)> &Accept);

State fire(Session &Run, const ClassifiedClause &C, const Redex &Where, const State &S);

/// \p T with \p Offset added to the id of each variable.
Term shifted(const Term &T, VarId Offset);
Terms shifted(Terms All, VarId Offset);

/// Tells \p Builtins what holds wherever \p C fires. Its variables are shifted by \p Offset.
void assumeApplies(BuiltinStore &Builtins, const ClassifiedClause &C, VarId Offset);
/// The values that \p Builtins gives the variables of the heads of \p C, shifted by \p Offset.
Bindings valuesIn(BuiltinStore &Builtins, const ClassifiedClause &C, VarId Offset);
/// The state of \p Atoms under the settled \p Builtins, in which every variable is global.
State ancestorOf(BuiltinStore &Builtins, const Terms &Atoms, VarId Unused);

} // namespace chrconf::verify
