// Runs the body of a rule on concrete values. A goal whose operands are unbound waits in the state.
#pragma once

#include "analysis/run/Evaluation.h"

namespace chrconf {

class BodyRunner {
public:
  /// \p Waiting holds the goals that earlier bodies left.
  BodyRunner(Evaluation &Values, const Dialect &Language, Terms Waiting)
      : Waiting(std::move(Waiting)), Values(Values), RaisesErrors(Language.ArithmeticRaisesErrors) {
  }

  /// Runs \p Goals, and then the waiting goals. Returns false if what a real run would do is not
  /// known.
  bool run(const Terms &Goals);
  bool failed() const { return Failed || Values.Builtins->failed(); }

  Terms Added;
  Terms Waiting;

private:
  bool run(const Term &Goal);
  bool add(const Term &Atom);
  bool equate(const Term &Goal);
  bool require(const Term &Goal);
  bool branch(const Term &Goal);
  bool callProlog(const Term &Goal);
  bool suspendOrFail(Evaluation::Status Why, const Term &Goal);
  bool dependsOnEarlierGoals(const Term &Goal);

  Evaluation &Values;
  bool RaisesErrors;
  bool Failed = false;
  bool Resuming = false;
};

} // namespace chrconf
