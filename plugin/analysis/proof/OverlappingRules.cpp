#include "analysis/proof/OverlappingRules.h"

#include "analysis/proof/Peak.h"

namespace chrconf {

OverlappingRules overlappingRules(const RuleIndex &Index, Context &Ctx) {
  // Guards keep many pairs from having any peak.
  const size_t MaxPairs = std::max<size_t>(size_t{4} * Ctx.Config.MaxPeaks, 10000);
  OverlappingRules Found;
  for (const RuleId Second : Index.members()) {
    const RuleIds Neighbours = Index.neighbours(Second);
    Ctx.Work.spend(10 + Neighbours.size());
    for (const RuleId First : Neighbours)
      if (First <= Second && mayCompete(Ctx.clauses(First), Ctx.clauses(Second), Ctx.Work))
        Found.Pairs.emplace_back(First, Second);
    if (Found.Pairs.size() > MaxPairs)
      return Found;
  }
  Found.Complete = true;
  return Found;
}

} // namespace chrconf
