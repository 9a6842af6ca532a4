// Terms, states and rules as text, in the C++ DSL or in Prolog, with the user's variable names.
#pragma once

#include "ir/Result.h"

#include <limits>

namespace chrconf {

/// Prolog text uses only standard operators, so SWI-Prolog reads it whatever a file declares.
/// Conversions are left out, as the source leaves them out.
struct Printer {
  Syntax Language = Syntax::Cxx;
  /// Text longer than about this many bytes is cut and ends in "...". The rest is not even
  /// computed.
  size_t Limit = std::numeric_limits<size_t>::max();
  /// If set, it is asked how to write each variable, each literal, and the name of each compound,
  /// call and effect. An empty answer leaves the choice to the printer.
  std::function<std::string(const Term &)> Spell;

  /// An atom, or a value as it would stand in an argument.
  std::string term(const Term &T) const;
  /// A condition. In Prolog `Same` is `==`, or `=` if it holds one of \p Locals for the first time.
  std::string guard(const Term &Condition, const Terms &Locals = {}) const;
  /// A body or a query, separated by commas. An empty one is `true`.
  std::string goals(const Terms &Goals) const;
  /// The atoms, then the built-ins; or `true`, or the goal that fails.
  std::string snapshot(const Snapshot &State) const;
  /// A member of a `chr::program` without a comma, or a Prolog clause with its full stop.
  std::string rule(const Rule &R) const;
  /// `chr::never(...)`; or `Atoms` or `Atoms | Guard`, for a Prolog comment.
  std::string invariant(const Invariant &I) const;
};

/// Text in quotes, with the escapes of \p Language. The result is valid UTF-8 on one line.
std::string quote(std::string_view Text, char Mark, Syntax Language);
/// A Prolog atom, in quotes if it needs them.
std::string prologAtom(std::string_view Text);
/// The length of the UTF-8 sequence that \p Text starts with; 0 if it is invalid, a control
/// character, or one that breaks or reorders a line.
size_t printableLength(std::string_view Text);

} // namespace chrconf
