// A constraint's name and arity, and the rules indexed by it.
#pragma once

#include "ir/Program.h"
#include "theory/Budget.h"

#include <unordered_map>

namespace chrconf {

using RuleIds = std::vector<RuleId>;
using RulePairs = std::vector<std::pair<RuleId, RuleId>>;

struct Symbol {
  Name Functor;
  size_t Arity = 0;

  Symbol(const Term &Atom) : Functor(Atom.name()), Arity(Atom.arity()) {}
  Symbol(Name Functor, size_t Arity) : Functor(Functor), Arity(Arity) {}
  uint64_t hash() const { return mix(Functor.hash(), Arity); }

  friend bool operator==(const Symbol &, const Symbol &) = default;
  friend bool operator<(const Symbol &A, const Symbol &B) {
    return A.Functor == B.Functor ? A.Arity < B.Arity : A.Functor < B.Functor;
  }
};

} // namespace chrconf

template <>
struct std::hash<chrconf::Symbol> {
  size_t operator()(const chrconf::Symbol &S) const { return S.hash(); }
};

namespace chrconf {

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
