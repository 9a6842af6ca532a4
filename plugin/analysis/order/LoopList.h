// Turns the endless runs that a search meets into one shrunk witness for each cycle of rules.
#pragma once

#include "analysis/order/Explorer.h"

namespace chrconf {

class LoopList {
public:
  explicit LoopList(Explorer &Search) : Search(Search) {}

  /// \p Query never ends. Returns whether it told something new.
  bool add(Terms Query);
  bool empty() const { return Loops.empty(); }
  /// Without those that break a key which some warning offers.
  std::vector<EndlessRun> finish();

private:
  /// Of the loop that shares a rule with \p Cycle, or that the same constraint drives.
  std::optional<size_t> indexOf(const RuleIds &Cycle) const;

  Explorer &Search;
  std::vector<EndlessRun> Loops;
  std::vector<std::pair<RuleIds, size_t>> Seen; ///< Cycles, with the oddness of their queries.
};

} // namespace chrconf
