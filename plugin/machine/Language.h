// What guards and goals mean. The machine knows only atoms, rules and variables.
//
// A language object serves one run, and owns the `Machine` that calls it. Any of these functions
// may end the run with `Machine::stop`.
#pragma once

#include "machine/Store.h"

namespace chrconf {
struct Program;
} // namespace chrconf

namespace chrconf::machine {

struct Frame;

/// An atom or a waiting goal that a step has woken.
struct Wakeup {
  AtomId Atom = 0;
  uint32_t Cause = 0; ///< Those of one binding share it, and those of a later one have a greater.
  /// Of two unified variables, it watches only the one that came to be watched first.
  bool OnlyOfElder = false;
};

class Language {
public:
  virtual ~Language() = default;

  /// Runs one goal, and returns whether it succeeds so far. It may push the goals that are left to
  /// run. What its bindings wake runs before those.
  virtual bool call(const Frame &Goal) = 0;
  /// Whether the guard of \p Rule holds. \p Values has the value of each variable of the heads.
  /// The guard may set those of its own, which are null. The machine undoes a guard that fails.
  virtual bool test(RuleId Rule, Terms &Values) = 0;
  /// Tries a waiting goal again. It goes on waiting until it is removed from the store.
  virtual bool resume(AtomId Goal) = 0;
  /// Sorts what one step has woken into the real system's order. By default, oldest first. It may
  /// drop what that system does not wake.
  virtual void orderWaking(std::vector<Wakeup> &Woken);
  /// Sorts the candidates for the partner at \p Level of \p At, which come newest first, into the
  /// real system's order. It may differ only once a binding has woken one of them.
  virtual void orderPartners(const Occurrence & /*At*/, size_t /*Level*/,
                             std::span<AtomId> /*Candidates*/) {}
  /// How an answer shows a waiting goal. Null hides it.
  virtual Term describeWaiting(const Term &Goal) { return Goal; }
  /// Whether the program catches \p Error. If so, this has set the continuation.
  virtual bool recover(const Stop & /*Error*/) { return false; }

  /// Asked before \p Variable is bound to \p Value, which may be an older variable. If it says no,
  /// unification fails. It may narrow either.
  virtual bool mayBind(const Term & /*Variable*/, const Term & /*Value*/) { return true; }
  /// Told before a unification fails because it would make a cyclic term.
  virtual void noteCycle() {}
  /// Whether a head's variable of scalar type matches \p Value.
  virtual bool fits(const Term & /*Variable*/, const Term & /*Value*/) { return true; }
  /// Whether two terms that are neither variables nor compounds are one value.
  virtual bool areEqual(const Term &A, const Term &B) { return A == B; }

  /// It changes whenever the language writes state that the machine does not hold, such as Prolog's
  /// database, or reads what may differ between two equal states.
  virtual uint64_t outsideAccesses() const { return 0; }
  /// The program whose lowered rules are those of the table. Without one, only a run whose state
  /// repeats is found to be endless.
  virtual const Program *lowered() const { return nullptr; }
};

} // namespace chrconf::machine
