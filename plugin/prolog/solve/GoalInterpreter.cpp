#include "prolog/solve/GoalInterpreter.h"

#include <algorithm>

namespace chrconf::prolog {

bool GoalInterpreter::call(const machine::Frame &Next) {
  HasBoundHeads = false;
  const bool Succeeds = Interpreter::call(Next);
  if (Succeeds && HasBoundHeads)
    giveUp();
  return Succeeds;
}

bool GoalInterpreter::isInHeads(const Term &Variable) {
  return std::any_of(Known.Heads.begin(), Known.Heads.end(),
                     [&](const Term &Head) { return bindings().occursIn(Variable.id(), Head); });
}

bool GoalInterpreter::mayBind(const Term &Variable, const Term &Value) {
  if (Variable.id() < Known.Constrained)
    noteFallibleStep();
  if (!isInHeads(Variable) || (Value.isVariable() && !isInHeads(Value)))
    return true;
  HasBoundHeads = !Known.AreHeadsLocked;
  return HasBoundHeads;
}

bool GoalInterpreter::tell(const Term &Atom, machine::ConstraintId Constraint) {
  noteFallibleStep();
  M.tell(Atom, Constraint);
  return true;
}

const Clauses *GoalInterpreter::dynamicClauses(const Symbol &Called) {
  const bool IsAsWritten = Written.Code.AsLoaded.contains({Called.Functor, Called.Arity});
  return IsAsWritten ? &findOwn(Called)->Code : nullptr;
}

void GoalInterpreter::noteFallibleStep() {
  if (!OpenAtFallibleStep)
    OpenAtFallibleStep = bindings().fresh();
  bindings().assign(OpenAtFallibleStep.id(), Term::integer(M.choicePoints()));
}

void GoalInterpreter::noteCommit(uint32_t Height) {
  if (!OpenAtFallibleStep)
    return;
  if (const Term &Open = walk(OpenAtFallibleStep); isInteger(Open) && Open.intValue() > Height)
    giveUp();
}

void GoalInterpreter::noteCopy(const Term &Original, const Term & /*Copy*/) {
  if (Original.id() < Known.Constrained || isInHeads(Original))
    giveUp();
}

} // namespace chrconf::prolog
