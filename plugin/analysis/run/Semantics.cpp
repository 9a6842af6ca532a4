#include "analysis/run/Semantics.h"

namespace chrconf {

bool HistorySemantics::permits(RuleApplier &Applier, const Firing &Step) const {
  Applier.context().Work.spend(8);
  for (const Token *Old = Newest.get(); Old != nullptr; Old = Old->Previous.get())
    if (Old->Rule == Step.Rule &&
        std::equal(Step.Atoms.begin(), Step.Atoms.end(), Old->Ids.begin(),
                   [this](uint32_t Atom, uint32_t Id) { return Ids[Atom] == Id; }))
      return false;
  return true;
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
  Tuple Matched = Step.Atoms;
  for (uint32_t &Atom : Matched)
    Atom = Ids[Atom];
  for (size_t Head = Fired.Kept.size(); Head < Matched.size(); ++Head)
    std::erase(Ids, Matched[Head]);
  while (Ids.size() < After.Atoms.size())
    Ids.push_back(NextId++);
  if (Fired.isPropagation())
    Newest = std::make_shared<const Token>(Token{Step.Rule, std::move(Matched), Newest});
}

} // namespace chrconf
