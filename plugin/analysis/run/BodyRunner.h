// Runs the body of a rule on concrete values. A goal whose operands are unbound waits in the state.
#pragma once

#include "analysis/run/Evaluation.h"

namespace chrconf {

/// Goes through the ways to run one body, by the solution that each of its goals takes.
class Backtracker {
public:
  /// The solution that the next goal takes, of \p Count.
  size_t choose(size_t Count);
  /// Starts the next way. Returns false if there is none.
  bool retry();

private:
  struct Choice {
    size_t Taken;
    size_t Count;
  };
  std::vector<Choice> Made;
  size_t Passed = 0;
};

class BodyRunner {
public:
  /// \p Waiting holds the goals that earlier bodies left. Without \p Choices, it is not known what
  /// a goal with several solutions does.
  BodyRunner(Evaluation &Values, const Dialect &Language, Terms Waiting, Backtracker *Choices)
      : Waiting(std::move(Waiting)), Values(Values), Choices(Choices),
        RaisesErrors(Language.ArithmeticRaisesErrors) {}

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
  Backtracker *Choices;
  bool RaisesErrors;
  bool Failed = false;
  bool Resuming = false;
};

} // namespace chrconf
