#include "analysis/refute/DeepSearch.h"

namespace chrconf {

std::optional<Conflict> findDeepConflict(Context &Ctx, Refuter &Refute, const Rules &Members,
                                         const RulePairs &Overlapping) {
  Effort Spend = Ctx.Plan.moderate();
  Spend.Instances = 8;
  std::optional<Conflict> Found;
  const auto TryEach = [&](const auto &Starts, auto SearchFrom) {
    for (size_t I = 0; I < Starts.size() && !Found; ++I)
      Ctx.attempt(Ctx.Plan.deepSearchStart(Starts.size() - I), [&] { SearchFrom(Starts[I]); });
  };
  Rules Unmodelled = Members;
  std::erase_if(Unmodelled, [&Ctx](RuleId Id) { return Ctx.isModelled(Id); });
  Ctx.attempt(Ctx.Plan.deepSearch(), [&] {
    Ctx.attempt(Ctx.Plan.deepSearchByBinding(), [&] {
      TryEach(Unmodelled, [&](RuleId Id) { Found = Refute.refuteByBinding(Id, Spend); });
    });
    TryEach(Overlapping, [&](const std::pair<RuleId, RuleId> &Pair) {
      forEachPeak(Ctx.clauses(Pair.first), Ctx.clauses(Pair.second), Mirrors::Drop, Ctx.Logic,
                  [&](Peak &&Top) {
                    Found = Refute.refute(Top, Spend, Refuter::Fork::Anywhere);
                    return !Found;
                  });
    });
  });
  return Found;
}

} // namespace chrconf
