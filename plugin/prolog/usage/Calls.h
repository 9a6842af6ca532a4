// Which of a file's constraints and predicates a goal calls itself, through control constructs and
// meta-predicates.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

struct Calls {
  /// From left to right. A closure has `_` for each argument that its caller supplies.
  Terms Goals;
  /// Whether there may be others, because of a goal that is only known at run time.
  bool MayBeMore = false;
};

/// Adds the calls of \p Goal to \p Out. The goal is called with \p Extra further arguments.
void addCalls(const Term &Goal, const Database &Code, Calls &Out, size_t Extra = 0);

/// Adds the calls of \p Body, which is the right side of a `-->`.
void addGrammarCalls(const Term &Body, const Database &Code, Calls &Out);

/// The least number of further arguments that make \p Closure a call of one of the file's
/// constraints or predicates, if any number does.
std::optional<size_t> missingArguments(const Term &Closure, const Database &Code);

} // namespace chrconf::prolog
