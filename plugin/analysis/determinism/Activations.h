// Proves that making an atom active has one result, whichever partners are taken and whichever atom
// wakes first. By induction on the length of a run, it is enough that at each occurrence either
// no choice matters and the same holds of the atoms that the body adds, or a segment starts that
// has one result as a whole.
#pragma once

#include "analysis/determinism/Matches.h"
#include "analysis/determinism/Segments.h"

namespace chrconf::determinism {

class Activations {
public:
  explicit Activations(Knowledge &Known) : Known(Known), Plan(Known.Plan) {}

  /// Why an atom of one of \p Roots may have several results. If none may, the lemmas and their
  /// assumptions are added to \p Out.
  std::optional<Stop> prove(const IndexSet &Roots, Determinism &Out);

private:
  using Attempt = std::variant<SegmentProof, std::optional<Stop>>;

  /// Goes through the occurrences of \p Id, and calls \p Visit on those that no segment passes
  /// over, with the segment that starts there or null.
  template <typename Fn>
  std::optional<Stop> walk(SymbolId Id, Fn Visit);
  std::optional<Stop> checkDirectly(OccurrenceId At);
  void describe(const IndexSet &Roots, Determinism &Out);

  Knowledge &Known;
  Outline &Plan;
  std::map<SymbolId, Stop> Unproved;
  std::map<OccurrenceId, Matches> Compared;
  std::map<OccurrenceId, Attempt> Segments;
};

} // namespace chrconf::determinism
