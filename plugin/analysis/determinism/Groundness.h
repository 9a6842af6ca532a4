// Which variables of a rule have values, at each point of its body as it runs from left to right.
#pragma once

#include "analysis/determinism/IndexSet.h"
#include "ir/Program.h"
#include "theory/Budget.h"

namespace chrconf::determinism {

class Groundness {
public:
  /// At the start of the body of \p Source. \p MayWait says whether arithmetic may wait for its
  /// operands; if not, an unbound one ends the run.
  Groundness(const Rule &Source, bool MayWait);

  bool isGround(const Term &T) const;
  /// Whether \p T has a variable that may be unbound, and that some atom may hold.
  bool isOpen(const Term &T) const;

  /// Moves past \p Goal, which is no `And` and no `If`. Returns whether, as a built-in goal, it may
  /// bind an open variable.
  bool pass(const Term &Goal);
  /// Keeps what also holds in \p Other, which is the end of another branch.
  void merge(const Groundness &Other);

private:
  bool isFresh(const Term &T) const { return T.isVariable() && !Seen.contains(T.id()); }
  bool passEquation(const Term &Left, const Term &Right);
  void learnOperands(const Term &Goal);
  void learn(const Term &T);
  void see(const Term &T);

  bool OperandsMustBeBound;
  IndexSet Ground;
  IndexSet Seen;
};

/// Calls \p Visit on each goal of \p Goal that is no `And` and no `If`, with what is known before
/// it.
template <typename Fn>
void forEachBodyGoal(const Term &Goal, Groundness &Known, Fn &&Visit) {
  if (Goal.is(Op::And)) {
    for (const Term &Part : Goal.args())
      forEachBodyGoal(Part, Known, Visit);
  } else if (Goal.is(Op::If)) {
    Groundness Other = Known;
    forEachBodyGoal(Goal.arg(1), Known, Visit);
    forEachBodyGoal(Goal.arg(2), Other, Visit);
    Known.merge(Other);
  } else {
    Visit(Goal, Known);
    Known.pass(Goal);
  }
}

/// \p Source with those parameters ground that are ground in \p Wanted, as far as its rules keep
/// them so. It is for a language in which no goal adds an atom unseen.
Program withGroundParameters(const Program &Source, std::vector<Constraint> Wanted, Budget &Work);

} // namespace chrconf::determinism
