// The directives that change how the rest of a file is read.
#pragma once

#include "prolog/read/Reader.h"

#include <set>

namespace chrconf::prolog {

/// Obeys \p Goal if it is `op/3`, the old `operator/3`, or a flag for double quotes.
void applySyntax(const Term &Goal, SyntaxSettings &Syntax);

/// Whether `applySyntax` does all that \p Goal does.
bool isSyntaxDirective(const Term &Goal);

/// The file that \p Specification names from within the file \p From, if there is one.
std::optional<std::string> findFile(const Term &Specification, const std::string &From);

/// What the local files that a directive loads define.
struct Imports {
  /// Their export lists, and their clauses' `name/arity` if they have none.
  std::set<Term> Defined;
  /// Why they may change the meaning of the file that loads them. Empty if they cannot.
  std::string GapReason;
  bool AreModules = true;   ///< Whether they were all found, and are modules.
  bool MayCallBack = false; ///< Whether one has a meta-predicate.
};

/// Adds the operators that loading \p Specification from the file \p From brings.
Imports importFrom(const Term &Specification, const std::string &From, SyntaxSettings &Syntax);

} // namespace chrconf::prolog
