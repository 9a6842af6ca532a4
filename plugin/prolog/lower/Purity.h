// How far a Prolog goal is from a logical relation, which decides whether a proof may pass over it.
#pragma once

#include "prolog/read/Unit.h"

namespace chrconf::prolog {

/// Each level includes the ones before it.
enum class Purity : uint8_t {
  Logical,   ///< A relation: binding its variables first only selects among its solutions.
  Monotonic, ///< It may test, but what has succeeded also succeeds with more variables bound.
  Stateless, ///< Its solutions depend on its operands alone, and on how far they are bound.
  Impure,    ///< It may add constraints, use global state, or do what is not known.
};

struct Conduct {
  Purity Level = Purity::Logical;
  bool Prints = false;
  bool Unifies = false; ///< It may try to bind a variable, if only under a negation.
  bool Posts = false;   ///< It may leave a finite-domain constraint on a variable.

  /// Returns whether that was news.
  bool add(Conduct Other);
};

class Classifier {
public:
  /// With \p ImpureData, evaluating a variable may give another value each time.
  Classifier(const Database &Code, bool ImpureData);
  Conduct classify(const Term &Goal) const { return classify(Goal, nullptr); }

private:
  Conduct classify(const Term &Written, std::set<Functor> *Callees) const;

  const Database &Code;
  bool ImpureData;
  std::map<Functor, Conduct> Predicates;
};

} // namespace chrconf::prolog
