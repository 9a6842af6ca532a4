// Finds the partition, the order and the joins of a rule-decreasing program together.
//
// The inductive rules are those that rank level with a bottom element. Their steps are labelled by
// their source states, so an inductive step counts as below every rule, inductive ones included;
// (★) then covers the inductive peaks too. The search takes the peaks in turn, asks each for a join
// that some completion of the order so far would make decreasing, and branches on the first
// comparison that the join needs.
#pragma once

#include "analysis/proof/Cases.h"
#include "analysis/proof/Termination.h"

namespace chrconf {

struct RankingRequest {
  Rules Inductive;   ///< Must be inductive.
  Rules Coinductive; ///< Must not be.
  size_t Visits = 0; ///< For each search for a join.
};

struct RankingOutcome {
  /// For each rule of the group, as in `Proof::Ranks`. The cases' joins then suit them.
  std::optional<std::vector<uint32_t>> Ranks;
  const Case *Culprit = nullptr; ///< Otherwise, the case that failed last, if any did.
};

RankingOutcome findRanking(Context &Ctx, const Rules &Members, Cases &Joined,
                           Termination &Terminates, const RankingRequest &Request);

/// Checks the condition on peaks of the rule-decreasingness theorem, without any search.
bool isDecreasing(const Cases &Joined, const Rules &Members, const std::vector<uint32_t> &Ranks);

} // namespace chrconf
