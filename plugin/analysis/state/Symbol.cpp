#include "analysis/state/Symbol.h"

#include "analysis/state/DisjointSets.h"

#include <algorithm>
#include <functional>

namespace chrconf {

size_t countOf(const Symbol &Wanted, const Terms &Atoms) {
  return std::count_if(Atoms.begin(), Atoms.end(),
                       [&Wanted](const Term &Atom) { return Symbol(Atom) == Wanted; });
}

bool clash(const Term &A, const Term &B) {
  if (A.isVariable() || B.isVariable() || A.isOperation() || B.isOperation())
    return false;
  if (!A.isCompound() || !B.isCompound() || Symbol(A) != B)
    return A != B;
  return !std::equal(A.args().begin(), A.args().end(), B.args().begin(), std::not_fn(clash));
}

static void collectAtoms(const Term &Goal, Terms &Out) {
  if (Goal.isCompound())
    Out.push_back(Goal);
  else if (Goal.is(Op::And) || Goal.is(Op::If))
    for (const Term &Part : Goal.args())
      collectAtoms(Part, Out);
}

Terms addedAtoms(const Rule &Source) {
  Terms Atoms;
  for (const Term &Goal : Source.Body)
    collectAtoms(Goal, Atoms);
  return Atoms;
}

uint64_t sizeOf(const Rule &Source) {
  uint64_t Size = Source.Guard.size();
  for (const Term &Goal : Source.Body)
    Size += Goal.size();
  return Size;
}

static void sortUnique(RuleIds &Ids) {
  std::sort(Ids.begin(), Ids.end());
  Ids.erase(std::unique(Ids.begin(), Ids.end()), Ids.end());
}

RuleIndex::RuleIndex(const Program &Source, RuleIds Ids, Budget &Work)
    : Source(Source), Members(std::move(Ids)), Work(Work) {
  sortUnique(Members);
  for (const RuleId Id : Members) {
    const Terms Heads = Source.Rules[Id].heads();
    ByLastHead[Heads.back()].push_back(Id);
    for (const Term &Head : Heads)
      if (RuleIds &Users = ByAnyHead[Head]; Users.empty() || Users.back() != Id)
        Users.push_back(Id);
  }
}

const RuleIds &RuleIndex::users(const Symbol &Head) const {
  static const RuleIds None;
  const auto Entry = ByAnyHead.find(Head);
  return Entry == ByAnyHead.end() ? None : Entry->second;
}

RuleIds RuleIndex::candidates(const Terms &Atoms) const {
  RuleIds Found;
  for (auto Atom = Atoms.begin(); Atom != Atoms.end(); ++Atom) {
    const auto Entry = ByLastHead.find(*Atom);
    if (Entry == ByLastHead.end() ||
        std::any_of(Atoms.begin(), Atom, [&](const Term &T) { return Symbol(T) == *Atom; }))
      continue;
    Work.spend(Entry->second.size() * (1 + Atoms.size() / 8));
    for (const RuleId Id : Entry->second) {
      const Rule &R = Source.Rules[Id];
      const auto Supplied = [&](const Term &Head) {
        return countOf(Head, Atoms) >= countOf(Head, R.Kept) + countOf(Head, R.Removed);
      };
      if (std::all_of(R.Kept.begin(), R.Kept.end(), Supplied) &&
          std::all_of(R.Removed.begin(), R.Removed.end(), Supplied))
        Found.push_back(Id);
    }
  }
  std::sort(Found.begin(), Found.end());
  return Found;
}

RuleIds RuleIndex::neighbours(RuleId Id) const {
  RuleIds Found;
  for (const Term &Head : Source.Rules[Id].heads())
    Found.insert(Found.end(), users(Head).begin(), users(Head).end());
  sortUnique(Found);
  return Found;
}

RuleIds allRules(const Program &Source) {
  RuleIds All(Source.Rules.size());
  std::iota(All.begin(), All.end(), 0);
  return All;
}

std::vector<RuleIds> connectedGroups(const Program &Source, const RuleIds &Members,
                                     const std::vector<RuleIds> &Together) {
  DisjointSets Linked(Source.Rules.size());
  std::unordered_map<Symbol, RuleId> FirstUser;
  for (const RuleId Id : Members) {
    const Rule &R = Source.Rules[Id];
    for (const Terms &Atoms : {R.Kept, R.Removed, addedAtoms(R)})
      for (const Term &Atom : Atoms)
        Linked.unite(Id, FirstUser.try_emplace(Atom, Id).first->second);
    // A foreign goal may add any atom.
    const auto IsForeign = [](const Term &T) { return T.is(Op::Foreign); };
    if (std::any_of(R.Body.begin(), R.Body.end(),
                    [&](const Term &Goal) { return anySubterm(Goal, IsForeign); }))
      return {Members};
  }
  for (const RuleIds &Set : Together)
    for (const RuleId Id : Set)
      Linked.unite(Id, Set.front());

  std::vector<RuleIds> Groups;
  std::unordered_map<size_t, size_t> GroupOf;
  for (const RuleId Id : Members) {
    const auto [Entry, New] = GroupOf.try_emplace(Linked.find(Id), Groups.size());
    if (New)
      Groups.emplace_back();
    Groups[Entry->second].push_back(Id);
  }
  return Groups;
}

} // namespace chrconf
