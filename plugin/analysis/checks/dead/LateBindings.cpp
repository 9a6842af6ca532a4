#include "analysis/checks/dead/LateBindings.h"

namespace chrconf {

LateBindings::LateBindings(const Program &Source) : Source(Source) {
  const Usage &Used = Source.FrontEnd.Used;
  for (const Rule &R : Source.Rules)
    read(R);
  for (const auto &[Id, Added] : Used.AddedByPredicates)
    for (const Symbol &S : Added)
      for (size_t I = 0; I < S.Arity; ++I)
        Shared.unite(position(S, I), Bound);
  for (const Terms &Query : Used.Queries)
    read({.Body = Query});
}

bool LateBindings::mayReach(const Symbol &S, size_t Argument) {
  return Source.FrontEnd.Used.HasUnknownCalls ||
         Shared.find(position(S, Argument)) == Shared.find(Bound);
}

size_t LateBindings::position(const Symbol &S, size_t Argument) {
  auto First = Positions.find(S);
  if (First == Positions.end()) {
    First = Positions.emplace(S, Shared.add()).first;
    for (size_t I = 1; I < S.Arity; ++I)
      Shared.add();
  }
  return First->second + Argument;
}

/// Puts the variables of \p T in \p Class. An operand is a value by then, or the run has ended.
void LateBindings::link(size_t Class, const Term &T) {
  if (T.isVariable() && !T.isGround())
    Shared.unite(Variables.try_emplace(T.id(), Class).first->second, Class);
  if (!T.isOperation() || !needsScalars(T.op()))
    for (const Term &Arg : T.args())
      link(Class, Arg);
}

void LateBindings::read(const Rule &R) {
  Variables.clear();
  for (const Term &Head : R.heads())
    readAtom(Head);
  readGoal(R.Guard, /*InGuard=*/true);
  for (const Term &Goal : R.Body)
    readGoal(Goal, /*InGuard=*/false);
}

void LateBindings::readAtom(const Term &Atom) {
  for (size_t I = 0; I < Atom.arity(); ++I)
    link(position(Atom, I), Atom.arg(I));
}

void LateBindings::readGoal(const Term &Goal, bool InGuard) {
  const auto IsNew = [this](const Term &T) {
    return T.isVariable() && !Variables.contains(T.id());
  };
  if (Goal.is(Op::And) || Goal.is(Op::Or) || Goal.is(Op::If)) {
    for (const Term &Part : Goal.args())
      readGoal(Part, InGuard);
  } else if (Goal.isCompound() && Source.findConstraint(Goal) != nullptr) {
    readAtom(Goal);
  } else if (Goal.is(Op::Same) && (InGuard || IsNew(Goal.arg(0)) || IsNew(Goal.arg(1)))) {
    link(Shared.add(), Goal);
  } else if (!Goal.is(Op::Effect)) {
    link(InGuard && !Goal.is(Op::Foreign) ? Shared.add() : Bound, Goal);
  }
}

} // namespace chrconf
