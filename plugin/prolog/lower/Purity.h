// How far a Prolog goal is from a logical relation, which decides whether a proof can use its rule.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// Each level includes the ones before it.
enum class Purity : uint8_t {
  Logical,   ///< A relation: binding its variables first only selects among its solutions.
  Monotonic, ///< It may test, but what has succeeded also succeeds with more variables bound.
  Stateless, ///< Its solutions depend on its operands alone, and on how far they are bound.
  Impure,    ///< It may add constraints, use global state, or do what is not known.
};

struct GoalBehaviour {
  Purity Level = Purity::Logical;
  bool Prints = false;
  bool Unifies = false;     ///< It may try to bind a variable, if only under a negation.
  bool Posts = false;       ///< It may leave a finite-domain constraint on a variable.
  bool Adds = false;        ///< It may add a constraint.
  bool IsUnknown = false;   ///< It is impure for another reason than that.
  bool Backtracks = false;  ///< It may leave a choice, or go on after a constraint has failed.
  bool OrdersTerms = false; ///< It may use the standard order of terms.
  bool ReadsStore = false;  ///< It may ask whether the store has some atom.

  friend bool operator==(const GoalBehaviour &, const GoalBehaviour &) = default;
  /// Combines \p Other into this. Returns whether anything changed.
  bool add(GoalBehaviour Other);
};

class PurityClassifier {
public:
  /// With \p ImpureData, evaluating a variable may give another value each time.
  PurityClassifier(const Database &Code, bool ImpureData);
  GoalBehaviour classify(const Term &Goal) const { return classify(Goal, nullptr); }

private:
  GoalBehaviour classify(const Term &Written, std::set<Functor> *Callees) const;

  const Database &Code;
  bool ImpureData;
  std::map<Functor, GoalBehaviour> Predicates;
};

} // namespace chrconf::prolog
