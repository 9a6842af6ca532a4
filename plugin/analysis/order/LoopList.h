// Turns the endless runs that a search meets into one shrunk witness for each cycle of rules.
#pragma once

#include "analysis/order/Explorer.h"

namespace chrconf {

class LoopList {
public:
  explicit LoopList(Explorer &Search) : Search(Search) {}

  /// \p Query never ends. Returns whether it told something new.
  bool add(Terms Query);
  const std::vector<EndlessRun> &loops() const { return Loops; }

private:
  /// Of the loop that shares a rule with \p Cycle, if there is one.
  std::optional<size_t> indexOf(const RuleIds &Cycle) const;

  Explorer &Search;
  std::vector<EndlessRun> Loops;
  std::vector<std::pair<RuleIds, size_t>> Seen; ///< Cycles, with the oddness of their queries.
};

} // namespace chrconf
