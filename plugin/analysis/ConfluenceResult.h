// What is known about the confluence of some of a program's rules.
#pragma once

#include "analysis/state/Symbol.h"
#include "ir/Result.h"

namespace chrconf {

struct ConfluenceResult {
  std::optional<Proof> Proved;
  std::vector<std::string> AssumedConfluent; ///< The programs that the proof assumes confluent.
  std::vector<Conflict> Conflicts;
  std::vector<Obstacle> Obstacles;
  std::vector<Diagram> Diagrams; ///< Without a proof, the peaks that were looked at.

  /// Appends everything in \p Other except its proof.
  void merge(ConfluenceResult &&Other);
};

/// The result of a module, in the numbering of the program that has its rules at \p Where.
ConfluenceResult relocate(ConfluenceResult Inner, const RuleIds &Where);

} // namespace chrconf
