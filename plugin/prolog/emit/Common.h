// What the two converters share: unique names, and the error that ends a rule's conversion.
#pragma once

#include "prolog/Emit.h"
#include "prolog/PrologTerms.h"

#include <set>

namespace chrconf::prolog {

/// Thrown within a converter, and reported at the rule.
struct Unconvertible {
  std::string Reason;
};

/// Throws `Unconvertible`, quoting the Prolog goal or term \p T before \p Reason.
[[noreturn]] void refuse(const Term &T, const std::string &Reason);

/// Runs \p Convert, and reports to \p Out what it cannot convert.
template <typename Fn>
void attempt(const Location &Loc, const std::string &What, Emitted &Out, Fn &&Convert) {
  try {
    Convert();
  } catch (const Unconvertible &Error) {
    Out.Errors.push_back({Loc, "cannot convert " + What + ": " + Error.Reason});
  }
}

/// One error for each of the gaps in \p Source.
Emitted gapsOf(const Program &Source);

class UniqueNames {
public:
  /// \p Wanted, with a number appended if it has been given out before.
  std::string take(const std::string &Wanted);
  bool isTaken(const std::string &Text) const { return Taken.contains(Text); }

private:
  std::map<std::string, unsigned> Taken;
};

/// The ASCII letters and digits of \p Text, with one `_` for each run of other characters between.
std::string wordOf(std::string_view Text);
/// Whether \p Word is among \p Words, which has a space before and after each.
bool isAmong(const std::string &Word, std::string_view Words);

/// Renames the variables in \p Parts, so that each has a name of its own that starts with a
/// capital, and those that occur once are `_`. Names for which \p IsReserved are avoided.
void nameVariables(const std::vector<Terms *> &Parts, bool (*IsReserved)(const std::string &));

/// The operands of nested `And`s.
Terms conjunctsOf(const Term &T);

} // namespace chrconf::prolog
