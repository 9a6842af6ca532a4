#include "analysis/determinism/Peaks.h"

#include "analysis/proof/OverlappingRules.h"

namespace chrconf::determinism {

bool joins(const Peak &ThePeak, const RuleIndex &Index, Context &Ctx, Cases &Out) {
  const Shares &WorkShares = Ctx.WorkShares;
  for (const Effort &Limits : {WorkShares.quick(), WorkShares.moderate(), WorkShares.full()}) {
    Cases Leaves;
    bool Closed = false;
    const auto Stopped = Ctx.attempt(WorkShares.join(Limits), [&] {
      Closed = CaseAnalysis(Ctx, Index, anySteps(), Limits).close(ThePeak, Leaves);
    });
    if (Closed) {
      std::move(Leaves.begin(), Leaves.end(), std::back_inserter(Out));
      return true;
    }
    // More effort helps only a search that was cut short.
    if (Limits.Splits > 0 && !Stopped && Leaves.size() < Limits.Splits / 2 &&
        !(Leaves.back().Search && Leaves.back().Search->limit()))
      break;
  }
  return false;
}

std::optional<DeterminismObstacle> joinAll(const RuleIndex &Index, Context &Ctx, Cases &Out) {
  const OverlappingRules All = overlappingRules(Index, Ctx);
  if (!All.Complete)
    throw LimitReached{Limit::MaxPeaks};
  for (const auto &[First, Second] : All.Pairs)
    if (!forEachPeak(Ctx.clauses(First), Ctx.clauses(Second), Mirrors::Drop, Ctx.Logic,
                     [&](Peak &&Next) {
                       if (Out.size() > Ctx.Config.MaxPeaks)
                         throw LimitReached{Limit::MaxPeaks};
                       return joins(Next, Index, Ctx, Out);
                     }))
      return DeterminismObstacle{DeterminismObstacle::Kind::Overlap, {First, Second}};
  return std::nullopt;
}

} // namespace chrconf::determinism
