#include "analysis/run/RuleOrder.h"

namespace chrconf {

/// Whether \p Earlier fires as soon as the last of its atoms arrives, before any other atom does.
/// Otherwise a later rule may be the first to see those atoms, as the partners of a new one.
static bool firesAtOnce(const PreparedClause &Earlier, const Context &Ctx, const RuleIndex &Index) {
  const Terms &Args = Earlier.Heads[0].args();
  const bool Unconditional =
      Earlier.Heads.size() == 1 && Earlier.Guard.empty() && variablesOf(Args) == Args &&
      std::none_of(Args.begin(), Args.end(), [](const Term &V) { return V.type().isScalar(); });
  for (const Term &Head : Earlier.Heads) {
    const Constraint *Declared = Ctx.Source.findConstraint(Head);
    if (!Unconditional && (Declared == nullptr ||
                           !std::all_of(Declared->Parameters.begin(), Declared->Parameters.end(),
                                        std::mem_fn(&Parameter::Ground))))
      return false;
    for (const RuleId Id : Index.users(Head))
      if (Id <= Earlier.Rule && countOf(Head, Ctx.rule(Id).Kept) > 0 && !Ctx.rule(Id).Body.empty())
        return false;
  }
  return true;
}

bool preempts(const PreparedClause &Earlier, const PreparedClause &Later, const Context &Ctx,
              const RuleIndex &Index) {
  return Earlier.Rule < Later.Rule && !Earlier.isPropagation() && !Ctx.rule(Earlier.Rule).Passive &&
         (Earlier.Heads.size() == Later.Heads.size() || firesAtOnce(Earlier, Ctx, Index));
}

} // namespace chrconf
