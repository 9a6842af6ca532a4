#include "analysis/refute/DeepSearch.h"

namespace chrconf {

std::optional<Conflict> findDeepConflict(Context &Ctx, Refuter &Refute, const RuleIds &Members,
                                         const RulePairs &Overlapping) {
  Effort Limits = Ctx.WorkShares.moderate();
  Limits.Instances = 8;
  std::optional<Conflict> Found;
  const auto TryEach = [&](const auto &Starts, auto SearchFrom) {
    for (size_t I = 0; I < Starts.size() && !Found; ++I)
      Ctx.attempt(Ctx.WorkShares.deepSearchStart(Starts.size() - I),
                  [&] { SearchFrom(Starts[I]); });
  };
  RuleIds Unmodelled = Members;
  std::erase_if(Unmodelled, [&Ctx](RuleId Id) { return Ctx.isModelled(Id); });
  Ctx.attempt(Ctx.WorkShares.deepSearch(), [&] {
    Ctx.attempt(Ctx.WorkShares.deepSearchByBinding(), [&] {
      TryEach(Unmodelled, [&](RuleId Id) { Found = Refute.refuteByBinding(Id, Limits); });
    });
    TryEach(Overlapping, [&](const std::pair<RuleId, RuleId> &Pair) {
      forEachPeak(Ctx.clauses(Pair.first), Ctx.clauses(Pair.second), Mirrors::Drop, Ctx.Logic,
                  [&](Peak &&ThePeak) {
                    Found = Refute.refute(ThePeak, Limits, Refuter::Fork::Anywhere);
                    return !Found;
                  });
    });
  });
  return Found;
}

} // namespace chrconf
