// What is known about the confluence of some of a program's rules.
#pragma once

#include "analysis/state/Symbol.h"
#include "ir/Result.h"

namespace chrconf {

struct ConfluenceResult {
  std::optional<Proof> Proved;
  std::vector<std::string> AssumedConfluent; ///< The programs that the proof takes on trust.
  std::vector<Conflict> Conflicts;
  std::vector<Obstacle> Obstacles;
  std::vector<Diagram> Diagrams; ///< Without a proof, the peaks that were looked at.

  /// Takes over all of \p Other but its proof.
  void absorb(ConfluenceResult &&Other);
};

/// The result of a module, in the numbering of the program that has its rules at \p Where.
ConfluenceResult relocate(ConfluenceResult Inner, const Rules &Where);

} // namespace chrconf
