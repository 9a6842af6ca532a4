// Which constraints a goal may add, through any number of the file's predicates.
#pragma once

#include "prolog/usage/Calls.h"

namespace chrconf::prolog {

/// All that some goals may call. A constraint's rules are not followed.
struct Callees {
  std::set<Functor> Predicates;
  std::set<Functor> Constraints;
  bool MayBeMore = false;
  size_t Work = 0; ///< The number of calls that were followed.
};

class CallGraph {
public:
  explicit CallGraph(const ConsultedFile &File);

  /// The calls of \p Goal itself, with the goals that it passes to the file's own meta-predicates.
  Calls callsOf(const Term &Goal) const;
  /// Adds all that \p From leads to. Predicates that \p Into has already are not followed again.
  void follow(const Calls &From, Callees &Into) const;
  /// A call of a constraint that \p Call is, or leads to; null if there is none.
  Term constraintBehind(const Term &Call) const;
  bool leadsToConstraint(const Term &Goal) const;

private:
  struct Predicate {
    Calls Made;
    Term Constraint; ///< For `constraintBehind`.
  };

  void addPassedGoals(Calls &Made) const;
  void findConstraints();

  const ConsultedFile &File;
  std::map<Functor, Predicate> Predicates;
};

/// A call of \p F whose arguments are not known.
Term callOf(const Functor &F);

} // namespace chrconf::prolog
