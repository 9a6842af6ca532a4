// Builds keys, single atoms, bounds and modes, and tests atoms against them.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

/// The greatest value that a bound may have as its least.
inline constexpr Int MaxLeastValue = 2;

/// The names of the variables in the program's rules, each once. A member that is added to a C++
/// program can use no others.
std::vector<Name> variableNames(Context &Ctx);

/// A result is none if the rules have too few names of variables to borrow.
class RestrictionBuilder {
public:
  explicit RestrictionBuilder(Context &Ctx) : Ctx(Ctx), Names(variableNames(Ctx)) {}

  /// A key without arguments makes the constraint's atom single.
  std::optional<Restriction> key(const Constraint &Subject, std::vector<uint32_t> Arguments) const;
  std::optional<Restriction> bound(const Constraint &Subject, uint32_t Argument, Int Least) const;
  static Restriction mode(const Constraint &Subject, std::vector<uint32_t> Arguments);

private:
  /// A name for each of \p Arguments: if possible, one that a head has there.
  std::optional<std::vector<Name>> namesFor(const Constraint &Subject,
                                            const std::vector<uint32_t> &Arguments) const;

  Context &Ctx;
  std::vector<Name> Names;
};

/// Whether \p Atoms break \p R, whatever their variables stand for.
bool violates(const Terms &Atoms, const Restriction &R);

/// The higher it is, the more queries \p R forbids, as far as its form tells.
size_t severity(const Restriction &R);

} // namespace chrconf
