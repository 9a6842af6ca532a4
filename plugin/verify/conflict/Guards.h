// Evaluates the expressions and conditions of a rule, as it was written, on concrete values.
#pragma once

#include "theory/BuiltinStore.h"
#include "verify/Session.h"

#include <variant>

namespace chrconf::verify {

/// Thrown where it is not certain what a real run does: on an overflow, a Prolog error, or a
/// question to which the file holds no answer.
struct Uncertain {};

inline void requireCertain(bool Holds) {
  if (!Holds)
    throw Uncertain{};
}

enum class Truth : uint8_t {
  Holds,
  Fails,
  Waits,   ///< For a binding.
  Aborted, ///< By a division by zero, which ends the whole guard.
};

/// For each goal of a body that has several solutions, in order, the one to take.
struct ChoicePath {
  std::vector<size_t> Taken;
  std::vector<size_t> Counts; ///< How many solutions the goals have, as far as the body has run.
};

/// The variables of one firing of a rule.
class Firing {
public:
  /// Variables from \p FirstLocal on are the rule's own, and a guard may bind them.
  Firing(Session &Run, VarId FirstLocal)
      : Bound(std::in_place, Run.Logic), Unused(FirstLocal), Run(Run), FirstLocal(FirstLocal) {}

  /// A value, or why there is none: `Fails` is for an operand of the wrong type.
  using Value = std::variant<Term, Truth>;
  Value evaluate(const Term &T);
  /// The truth of \p Condition, or of its negation if not \p Wanted.
  Truth test(const Term &Condition, bool Wanted = true);
  /// The evaluator's answer to a `Test` or a `Foreign`, which is not `Unknown`. Of several
  /// solutions, it is the one that `Path` says.
  SourceEvaluator::Solution ask(const Term &Goal, bool InGuard);

  Term newVariable(const Type &Ty) { return Term::variable(Unused++, {}, Ty); }
  bool raisesErrors() const { return Run.Source.dialect().ArithmeticRaisesErrors; }

  /// Always set. It holds bindings and no other constraint.
  std::optional<BuiltinStore> Bound;
  VarId Unused;
  bool InBody = false;
  ChoicePath *Path = nullptr; ///< Null unless the answers of bodies are followed.

private:
  Value compute(const Term &Operation);
  Value decide(const Term &Condition);
  Truth allHold(const Terms &Parts, bool Wanted);
  Truth oneHolds(const Terms &Parts, bool Wanted);
  Truth compare(const Term &A, const Term &B, bool WantedSame);
  Truth matchLocals(const Terms &Equations);
  Truth callProlog(const Term &Goal, bool Wanted);

  Session &Run;
  VarId FirstLocal;
  bool HasChosen = false; ///< Prolog could backtrack, and give a local another value.
};

} // namespace chrconf::verify
