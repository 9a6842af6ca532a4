// A Prolog file's rules and declarations, prepared as SWI-Prolog's CHR compiler would have them.
#pragma once

#include "prolog/solve/Procedures.h"

namespace chrconf::prolog {

struct CompiledGuard {
  /// The tests that it starts with, which need no frame.
  std::vector<std::pair<Term, Builtin>> Tests;
  /// The other goals, or null. A cut that is the guard's own is `'$guard_cut'`.
  Term Rest;
  std::vector<VarId> Locked; ///< The variables of the heads that are in `Rest`.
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
