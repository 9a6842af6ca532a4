// A result rearranged for showing: its peaks in one list, and its conflicts in the order of rules.
#pragma once

#include "ir/Result.h"

namespace chrconf::report {

/// The diagrams of the proof and all its parts; without a proof, those that were looked at.
std::vector<const Diagram *> diagramsOf(const Result &Analysis);

/// One conflict for each pair of rules, with the earlier rule as `First` and the best repair first.
std::vector<Conflict> ordered(std::vector<Conflict> Conflicts);

/// How many steps two derivations share before they fork. Neither's last step counts.
size_t sharedSteps(const Conflict &C);

/// Where a derivation from \p Query ends.
Snapshot endOf(const Derivation &Steps, const Terms &Query);

/// One atom or built-in of a state.
struct Piece {
  Term Goal;
  bool Differs = false;
};

/// The pieces of \p State. Those that \p Other lacks, or has fewer of, differ.
std::vector<Piece> compared(const Snapshot &State, const Snapshot &Other);

} // namespace chrconf::report
