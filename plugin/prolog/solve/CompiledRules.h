// A Prolog file's rules and declarations, prepared as SWI-Prolog's CHR compiler would have them.
#pragma once

#include "prolog/solve/Procedures.h"

namespace chrconf::prolog {

struct CompiledGuard {
  /// The tests that it starts with, which need no frame.
  std::vector<std::pair<Term, Builtin>> Tests;
  // The other goals. Either part may be null. A cut that is the guard's own is `'$guard_cut'`.
  Term Unlocked;
  Term Locked; ///< From the first goal on that may bind a variable of the heads.
  std::vector<VarId> LockedVariables; ///< The variables of the heads that are in `Locked`.
};

struct DeclaredArgument {
  bool IsGround = false;
  bool IsUnbound = false;
  Term TypeName; ///< Null for `any`.
  bool IsInteger = false;
  bool IsWatched = false; ///< Whether a binding in it wakes the atom.
};

using DeclaredArguments = std::vector<DeclaredArgument>;

struct CompiledRules {
  CompiledRules(const WrittenProgram &Written, const Procedures &Own);

  std::vector<DeclaredArguments> Arguments; ///< By constraint.
  std::vector<CompiledGuard> Guards;        ///< By rule.
  machine::RuleTable Table;
};

} // namespace chrconf::prolog
