// The heights of atoms and the levels of steps, which `Levelling` defines, as symbolic quantities.
#pragma once

#include "analysis/Context.h"
#include "theory/Polynomial.h"

namespace chrconf {

/// A height or a level: `Value`, plus multiples of what is known only for each instance.
struct Altitude {
  Polynomial Value{Term::integer(0), Type::integer()};
  std::map<Term, Int> Sizes;   ///< The factor of each variable's size. All are positive.
  std::map<Term, Int> Untyped; ///< The factor of each argument that may be no bound integer.

  bool isCertain() const { return Untyped.empty(); }
  bool isConstant() const { return Value.isConstant() && Sizes.empty() && Untyped.empty(); }
  Altitude raisedBy(Int Amount) const;
  /// How far it lies above \p Other, if that is the same in every instance.
  std::optional<Int> above(const Altitude &Other) const;
};

/// A condition on integers under which \p Low is at most \p High. If either depends on an argument
/// that may be no integer, it holds only if both do so in the same way.
Term isAtMost(const Altitude &Low, const Altitude &High);

/// Null if \p Levels gives the symbol of \p Atom no height.
const Levelling::Height *findHeight(const Levelling &Levels, const Term &Atom);
/// Null if the steps of \p Id have no level.
const Levelling::RuleLevel *findLevel(const Levelling &Levels, RuleId Id);

/// None if the size of an argument is not known.
std::optional<Altitude> heightOf(const Levelling::Height &Height, const Term &Atom);

/// The altitudes whose greatest is the level of a step that matches \p Heads. There are none if
/// the step is not certain to have a level.
std::vector<Altitude> levelOf(const Levelling &Levels, int64_t Offset, const Terms &Heads);

/// What every step of a clause does.
struct Rewrite {
  Terms Heads; ///< With the types that the guard and the arithmetic of the body give them.
  Terms Removed;
  Terms Added;
  Terms Known;        ///< What holds of the heads.
  bool Fails = false; ///< It then removes and adds nothing.
};

/// None if \p C cannot fire.
std::optional<Rewrite> rewriteOf(const PreparedClause &C, Theory &Logic);

/// Whether \p Low is at most \p High in every step that \p Step describes.
bool isAlwaysAtMost(const Altitude &Low, const Altitude &High, const Rewrite &Step, Theory &Logic);

} // namespace chrconf
