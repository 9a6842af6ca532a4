// Which constraints a query may hold, and which rules they can reach.
#pragma once

#include "analysis/Context.h"
#include "ir/InOrder.h"

#include <unordered_set>

namespace chrconf {

struct ProgramInputs {
  InputSet Set;
  InOrderResult::Origin From = InOrderResult::Origin::Inferred;
};

/// The inputs that the program declares, or else those that its use and its rules suggest.
ProgramInputs inputsOf(Context &Ctx);

/// The constraints that never stay in the store: rules with one head remove each ground atom.
std::unordered_set<Symbol> transientConstraints(Context &Ctx);

/// The constraints that rule \p Id may add, by itself or through Prolog predicates.
Symbols addedBy(const Program &Source, RuleId Id);

/// The constraints that can be in the store, and the rules that have only those as heads. It goes
/// by symbols alone, and does not allow for `Usage::HasUnknownCalls`.
class Reach {
public:
  explicit Reach(const Program &Source);

  void add(const Symbol &Input);
  bool has(const Symbol &S) const { return Present.contains(S); }
  bool reaches(RuleId Id) const { return Lacking[Id] == 0; }

private:
  const Program &Source;
  std::unordered_set<Symbol> Present;
  std::unordered_map<Symbol, RuleIds> Users; ///< A rule is listed once for each of its heads.
  std::vector<size_t> Lacking;               ///< For each rule, the heads that are not present.
};

} // namespace chrconf
