#include "analysis/run/Semantics.h"

namespace chrconf {

Tuple HistorySemantics::token(const Firing &Step) const {
  Tuple Token = {Step.Rule};
  for (const uint32_t Atom : Step.Atoms)
    Token.push_back(Ids[Atom]);
  return Token;
}

bool HistorySemantics::permits(RuleApplier &Applier, const Firing &Step) const {
  Applier.context().Work.spend(8);
  return !History.contains(token(Step));
}

bool HistorySemantics::forEachFiring(RuleApplier &Applier, const State &Now, RuleId Id,
                                     const FiringVisitor &Visit) const {
  return Applier.forEachTuple(Id, Now, RuleApplier::Copies::Distinct, [&](const Tuple &Atoms) {
    const Firing Step{Id, Atoms};
    return !permits(Applier, Step) || Visit(Step);
  });
}

void HistorySemantics::advance(RuleApplier &Applier, const Firing &Step, const State &After) {
  const Rule &Fired = Applier.context().rule(Step.Rule);
  Tuple Token = token(Step);
  for (size_t Head = Fired.Kept.size(); Head < Step.Atoms.size(); ++Head)
    std::erase(Ids, Token[Head + 1]);
  while (Ids.size() < After.Atoms.size())
    Ids.push_back(NextId++);
  if (Fired.isPropagation())
    History.insert(std::move(Token));
}

} // namespace chrconf
