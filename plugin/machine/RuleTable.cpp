#include "machine/RuleTable.h"

#include <algorithm>
#include <numeric>

namespace chrconf::machine {

/// Appends the variables of \p T that are not \p Seen, and marks them.
static void addUnseen(const Term &T, std::vector<bool> &Seen, std::vector<VarId> &Out) {
  forEachSubterm(T, [&](const Term &Part) {
    if (!Part.isVariable())
      return;
    Seen.resize(std::max<size_t>(Seen.size(), Part.id() + 1));
    if (!Seen[Part.id()])
      Out.push_back(Part.id());
    Seen[Part.id()] = true;
  });
}

static PreparedRule prepare(const Rule &Written) {
  PreparedRule R{Written.heads(), static_cast<uint32_t>(Written.Kept.size()), Written.Guard,
                 Written.Body};
  std::vector<bool> Seen;
  std::vector<VarId> Others;
  for (const Term &Head : R.Heads)
    addUnseen(Head, Seen, Others);
  addUnseen(R.Guard, Seen, R.GuardLocals);
  for (const Term &Goal : R.Body)
    addUnseen(Goal, Seen, Others);
  R.Variables = static_cast<VarId>(Seen.size());
  return R;
}

RuleTable::RuleTable(const Symbols &Signatures, const std::vector<Rule> &Written,
                     const Conventions &System)
    : ByVariable(System.FindsPartnersByVariable) {
  for (const Symbol &Signature : Signatures) {
    Index.emplace(Signature, static_cast<ConstraintId>(Constraints.size()));
    PreparedConstraint &Added = Constraints.emplace_back(PreparedConstraint{Signature});
    for (size_t I = 0; I < Signature.Arity; ++I)
      Added.Watched.push_back(!System.Watches || System.Watches(Signature, I));
  }
  for (RuleId Id = 0; Id < Written.size(); ++Id) {
    Rules.push_back(prepare(Written[Id]));
    addOccurrences(Id, Written[Id].PassiveHeads, System);
  }
}

std::optional<ConstraintId> RuleTable::find(const Symbol &Signature) const {
  const auto Found = Index.find(Signature);
  return Found == Index.end() ? std::nullopt : std::optional(Found->second);
}

void RuleTable::addOccurrences(RuleId Id, uint64_t PassiveHeads, const Conventions &System) {
  const PreparedRule &R = Rules[Id];
  std::vector<uint32_t> Heads(R.Heads.size());
  std::iota(Heads.begin(), Heads.end(), 0);
  std::rotate(Heads.begin(), Heads.begin() + R.Kept, Heads.end());
  for (const uint32_t Active : Heads) {
    if (((PassiveHeads >> Active) & 1U) != 0)
      continue;
    std::vector<uint32_t> Partners = Heads;
    std::erase(Partners, Active);
    if (System.OrderJoin)
      System.OrderJoin(Id, Active, Partners);
    Constraints[Index.at(R.Heads[Active])].Occurrences.push_back(join(Id, Active, Partners));
  }
}

Occurrence RuleTable::join(RuleId Id, uint32_t Active,
                           const std::vector<uint32_t> &Partners) const {
  const PreparedRule &R = Rules[Id];
  Occurrence Result{Id, Active};
  std::vector<bool> Known(R.Variables);
  std::vector<VarId> OfActive;
  addUnseen(R.Heads[Active], Known, OfActive);
  for (const uint32_t Head : Partners) {
    const Term &Pattern = R.Heads[Head];
    Occurrence::Partner Next{Head, Index.at(Pattern)};
    std::vector<bool> Listed;
    for (size_t I = 0; I < Pattern.arity(); ++I)
      if (Constraints[Next.Constraint].Watched[I])
        addUnseen(Pattern.arg(I), Listed, Next.Shared);
    std::erase_if(Next.Shared, [&](VarId Variable) { return !Known[Variable]; });
    addUnseen(Pattern, Known, Next.Introduced);
    Result.Partners.push_back(std::move(Next));
  }
  return Result;
}

} // namespace chrconf::machine
