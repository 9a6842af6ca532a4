// Turns one rule into the plain Prolog terms that make SWI-Prolog behave as the DSL's engine does.
//
// Prolog raises an error where the DSL waits or fails, and unifies without the occurs check, so
// the goals test their operands first.
#pragma once

#include "prolog/emit/Common.h"

namespace chrconf::prolog {

/// What the rules of one file share.
struct PrologFile {
  const Program &Source;
  /// Whether the rules build compound terms, so that the occurs check can matter.
  bool HasCompounds = false;
  std::map<Functor, Name> Constraints;
  std::map<Functor, Name> Effects;
  UniqueNames Predicates;
  bool UsesApart = false;

  /// A predicate name for \p F that clashes with no other, and with none that Prolog needs.
  Name choose(const Functor &F);
};

/// The name of the predicate that says that two terms can never be unified.
inline constexpr std::string_view ApartPredicate = "never_equal";

/// The result holds no operation. It throws `Unconvertible`.
Rule toProlog(const Rule &Source, PrologFile &File);
Example toProlog(const Example &Source, PrologFile &File);

} // namespace chrconf::prolog
