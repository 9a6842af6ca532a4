// What is known about the confluence of some of a program's rules.
#pragma once

#include "analysis/state/Symbol.h"
#include "ir/Result.h"

namespace chrconf {

struct Findings {
  std::optional<Proof> Proved;
  std::vector<std::string> AssumedConfluent; ///< The programs that the proof takes on trust.
  std::vector<Conflict> Conflicts;
  std::vector<Obstacle> Obstacles;
  std::vector<Diagram> Diagrams; ///< Without a proof, the peaks that were looked at.

  /// Takes over all of \p Other but its proof.
  void absorb(Findings &&Other);
};

/// The findings of a module, in the numbering of the program that has its rules at \p Where.
Findings relocate(Findings Inner, const Rules &Where);

/// Calls \p Visit on \p Root and on each of its parts, at any depth.
template <typename Fn>
void forEachPart(const Proof &Root, Fn &&Visit) {
  Visit(Root);
  for (const Proof &Part : Root.Parts)
    forEachPart(Part, Visit);
}

/// Calls \p Visit on each diagram of \p Root and of its parts.
template <typename Fn>
void forEachDiagram(const Proof &Root, Fn &&Visit) {
  forEachPart(Root, [&Visit](const Proof &Part) {
    for (const Diagram &D : Part.Diagrams)
      Visit(D);
  });
}

} // namespace chrconf
