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
  RuleIds Inductive;   ///< Must be inductive.
  RuleIds Coinductive; ///< Must not be inductive.
  size_t Visits = 0;   ///< The most states that each search for a join visits.
};

struct RankingResult {
  /// The rank of each rule of the group, as in `Proof::Ranks`. The cases' joins are then decreasing
  /// for these ranks.
  std::optional<std::vector<uint32_t>> Ranks;
  const Case *FailedCase = nullptr; ///< Otherwise, the case that failed last, if any did.
};

RankingResult findRanking(Context &Ctx, const RuleIds &Members, Cases &Joined,
                          Termination &Terminates, const RankingRequest &Request);

/// Checks the condition on peaks of the rule-decreasingness theorem, without any search.
bool isDecreasing(const Cases &Joined, const RuleIds &Members, const std::vector<uint32_t> &Ranks);

} // namespace chrconf
