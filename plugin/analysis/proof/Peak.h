// Critical peaks: the most general states in which two rules compete for an atom.
#pragma once

#include "analysis/state/Steps.h"

namespace chrconf {

/// Which heads overlap: each pair holds a head of the first clause and a head of the second.
using Pairing = std::vector<std::pair<uint32_t, uint32_t>>;

/// The variables of `Second` are numbered on after those of `First`.
struct Peak {
  const PreparedClause *First = nullptr;
  const PreparedClause *Second = nullptr;
  Pairing Paired;
  Terms Case; ///< The conditions that it was split on.

  State Ancestor; ///< The heads of `First`, then the other heads of `Second`.
  Match LeftMatch;
  Match RightMatch;
  State Left; ///< Both sides are meaningful only if the peak is modelled.
  State Right;

  bool isModelled() const { return !First->Unmodelled && !Second->Unmodelled; }
  /// The peak as a diagram, without its join. The states are filled in if there are \p Names.
  Diagram describe(Namer *Names) const;
};

/// None if the equations, the guards and \p Case are unsatisfiable together.
std::optional<Peak> makePeak(const PreparedClause &First, const PreparedClause &Second,
                             const Pairing &Paired, const Terms &Case, Theory &Logic);

/// The most general step of \p C, as its trivial peak with itself. None if it cannot fire.
std::optional<Peak> mostGeneralStep(const PreparedClause &C, Theory &Logic);

enum class Mirrors : uint8_t {
  Drop, ///< A clause's peaks with itself come in mirrored pairs. Give only one of each.
  Keep
};

/// Calls \p Visit on each critical peak, larger overlaps first, until it returns false. Peaks that
/// differ only by interchangeable heads are given once, and a clause's overlap with its own copy
/// in the same place, whose two sides are the same, is left out.
bool forEachPeak(const PreparedClause &First, const PreparedClause &Second, Mirrors Mirrored,
                 Theory &Logic, const std::function<bool(Peak &&)> &Visit);

/// The same for all clauses of two rules.
bool forEachPeak(const PreparedClauses &First, const PreparedClauses &Second, Mirrors Mirrored,
                 Theory &Logic, const std::function<bool(Peak &&)> &Visit);

/// False if comparing the heads alone shows that the two rules have no critical peak.
bool mayCompete(const PreparedClauses &First, const PreparedClauses &Second, Budget &Work);

/// Adds to \p Builtins what holds wherever \p C fires, with its variables shifted by \p Offset.
void assumeGuard(const PreparedClause &C, VarId Offset, BuiltinStore &Builtins);

/// \p T with \p Offset added to the id of each variable.
Term shift(const Term &T, VarId Offset);

} // namespace chrconf
