#include "prolog/solve/builtins/Coroutines.h"

namespace chrconf::prolog {

static bool differ(Interpreter &P, Arguments A) {
  const auto Needed = P.bindings().unifier(A[0], A[1]);
  if (!Needed || Needed->empty())
    return !Needed;
  Terms Watched;
  for (const auto &[Variable, Value] : *Needed) {
    if (Value.isVariable())
      Watched.push_back(Value);
    Watched.push_back(Variable);
  }
  P.suspend(P.build("dif", A), P.build("watched", std::move(Watched)));
  return true;
}

/// Whether the condition of a `when` holds.
static bool isMet(Interpreter &P, const Term &Condition, size_t Depth = 0) {
  machine::Meter::require(Depth < limits::Nesting);
  P.spend(machine::cost::Step);
  const Term &C = P.walk(Condition);
  if (is(C, "nonvar", 1))
    return !P.walk(C.arg(0)).isVariable();
  if (is(C, "ground", 1))
    return P.bindings().firstVariableIn(C) == nullptr;
  if (is(C, "?=", 2)) {
    const auto Needed = P.bindings().unifier(C.arg(0), C.arg(1));
    return !Needed || Needed->empty();
  }
  if (!isAnyOf(C, {",", ";"}, 2))
    P.raise();
  const bool Left = isMet(P, C.arg(0), Depth + 1);
  const bool Right = isMet(P, C.arg(1), Depth + 1);
  return is(C, ",", 2) ? Left && Right : Left || Right;
}

bool retryWaiting(Interpreter &P, machine::AtomId Id) {
  machine::Store &Atoms = P.machine().store();
  const Term Goal = Atoms[Id].Value;
  const bool IsDif = is(Goal, "dif", 2);
  if (!IsDif && (is(Goal, "when", 2) ? !isMet(P, Goal.arg(0)) : P.walk(Goal.arg(0)).isVariable()))
    return true;
  Atoms.remove(Id);
  return IsDif ? differ(P, Goal.args()) : P.thenCall(Goal.arg(1));
}

void addCoroutines(Procedures &Table) {
  Table.add("dif", 2, differ);
  Table.add("$order", 1, [](Interpreter &P, Arguments A) {
    for (const Term &Variable : P.bindings().variablesIn(A[0]))
      if (P.bindings().watchedSince(Variable) == 0)
        P.suspend(make("$ordered"), Variable);
    return true;
  });
  Table.add("freeze", 2, [](Interpreter &P, Arguments A) {
    if (!P.walk(A[0]).isVariable())
      return P.thenCall(A[1]);
    P.suspend(P.build("freeze", A), A[0]);
    return true;
  });
  Table.add("when", 2, [](Interpreter &P, Arguments A) {
    if (isMet(P, A[0]))
      return P.thenCall(A[1]);
    P.suspend(P.build("when", A), A[0]);
    return true;
  });
}

} // namespace chrconf::prolog
