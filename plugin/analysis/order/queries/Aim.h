// Works back from a rule to inputs that may fire it. Random queries would rarely reach a deep rule.
#pragma once

#include "analysis/order/Query.h"
#include "analysis/order/queries/ValueSource.h"

namespace chrconf {

/// For each constraint, the ways in which it can come to be in the store.
class Producers {
public:
  Producers(Context &Ctx, const Vocabulary &Words, const InputSet &Inputs);

  struct Producer {
    RuleId Rule = 0;
    Term Atom; ///< As the body has it; null if a predicate adds it.
  };

  const std::vector<Producer> &of(const Symbol &Constraint) const;
  /// How many rules must fire, one after another, before \p Id can. None if it cannot be reached.
  std::optional<size_t> distance(RuleId Id) const { return Distances[Id]; }
  /// Whether its atoms never stay in the store, so that they must come after their partners.
  bool isTransient(const Symbol &Constraint) const { return Transient.contains(Constraint); }

private:
  std::unordered_map<Symbol, std::vector<Producer>> ByConstraint;
  std::vector<std::optional<size_t>> Distances;
  std::unordered_set<Symbol> Transient;
};

/// Builds one query.
class Aim {
public:
  Aim(Context &Ctx, const Vocabulary &Words, const Producers &Ways, const InputSet &Inputs,
      Random &Rng, Terms Start = {});

  /// Adds inputs that may fire \p Id. Its heads may share atoms with the rules aimed at before,
  /// which makes the rules compete, as in a critical pair.
  void at(RuleId Id) { establish(Id, {}, {}, 0); }
  Terms take() { return std::move(Query); }

private:
  /// \p Produced is an atom of the rule's body that should come out as \p Wanted.
  void establish(RuleId Id, const Term &Produced, const Term &Wanted, unsigned Depth);
  bool instantiate(RuleId Id, Bindings &Bound, std::vector<bool> &Reused, unsigned Depth);
  bool drawVariables(RuleId Id, const Term &Head, Bindings &Bound);
  void supply(const Term &Atom, RuleId User, unsigned Depth);

  Context &Ctx;
  const Vocabulary &Words;
  const Producers &Ways;
  const InputSet &Inputs;
  Random &Rng;
  Terms Query;
  Terms Established; ///< The inputs, and the atoms that they are expected to lead to.
  ValueSource Values;
};

} // namespace chrconf
