// The symbols of atoms and of rules, and the rules indexed by them.
#pragma once

#include "ir/Program.h"
#include "theory/Budget.h"

#include <unordered_map>

namespace chrconf {

using RuleIds = std::vector<RuleId>;
using RulePairs = std::vector<std::pair<RuleId, RuleId>>;

/// How many of \p Atoms have the symbol \p Wanted.
size_t countOf(const Symbol &Wanted, const Terms &Atoms);

/// Whether the two terms differ at a place where neither has a variable or an operation.
bool clash(const Term &A, const Term &B);

/// The atoms that the body of \p Source may add, in any branch.
Terms addedAtoms(const Rule &Source);

/// The number of nodes in the guard and the body, which is the work that it takes to read them.
uint64_t sizeOf(const Rule &Source);

class RuleIndex {
public:
  RuleIndex(const Program &Source, RuleIds Members, Budget &Work);

  const RuleIds &members() const { return Members; }
  /// The members, in order, for whose heads \p Atoms has enough atoms of each symbol.
  RuleIds candidates(const Terms &Atoms) const;
  /// The members, in order, that have a head with the symbol \p Head.
  const RuleIds &users(const Symbol &Head) const;
  /// The members, in order, that share the symbol of a head with \p Id.
  RuleIds neighbours(RuleId Id) const;

private:
  const Program &Source;
  RuleIds Members;
  Budget &Work;
  std::unordered_map<Symbol, RuleIds> ByLastHead;
  std::unordered_map<Symbol, RuleIds> ByAnyHead;
};

RuleIds allRules(const Program &Source);

/// Splits \p Members into groups that share no constraint. Each set in \p Together stays within one
/// group.
std::vector<RuleIds> connectedGroups(const Program &Source, const RuleIds &Members,
                                     const std::vector<RuleIds> &Together = {});

} // namespace chrconf
