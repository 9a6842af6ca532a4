// Some rules of a program, changed so that their confluence says something about runs in the
// written order: each firing in such a run is a step of the changed rules.
#pragma once

#include "analysis/determinism/Knowledge.h"

namespace chrconf::determinism {

/// A rule that combines two atoms with one key. No store has them, so it never fires in a run. It
/// lets the rule that inserts an entry meet the rule that updates one.
struct Merge {
  const Conjecture *Key = nullptr;
  Op Combine = Op::Add; ///< Of each argument outside the key.
};

struct Changes {
  /// Whether each guard also says that the rules which would have come first do not apply.
  bool Strengthens = false;
  /// If set, the constraints whose atoms come or go. Whether a rule matches some of those, with any
  /// partners among the others, is then a fixed test, which later rules may deny.
  std::optional<IndexSet> Changing;
  std::vector<Merge> Merges;
  std::vector<Conjecture *> Invariants;
};

/// The rules \p Members in order, with their effects as atoms that no rule removes, and then those
/// of the merges.
Program reduce(const RuleIds &Members, const Changes &Made, Knowledge &Known);

} // namespace chrconf::determinism
