// The part of `Round` that runs the goals of a body.

#include "machine/endless/Round.h"

#include <algorithm>

namespace chrconf::machine {

bool Round::runBody(Shapes &Values, const Place &Here) {
  const Terms &Body = Loop.Source.Rules[Here.Rule].Body;
  return std::any_of(Body.begin(), Body.end(),
                     [&](const Term &Goal) { return runGoal(Goal, Values, Here); });
}

bool Round::runGoal(const Term &Goal, Shapes &Values, const Place &Here) {
  if (Goal.isCompound())
    return add(Goal, Values, Here);
  if (Goal.is(Op::And))
    return std::any_of(Goal.args().begin(), Goal.args().end(),
                       [&](const Term &Part) { return runGoal(Part, Values, Here); });
  if (Goal.is(Op::If))
    return branch(Goal, Values, Here);
  if (Goal.is(Op::Same)) {
    equate(Goal, Values, Here);
  } else if (Goal.is(Op::Effect)) {
    for (const Term &Arg : Goal.args())
      Meter::require(Evaluate.build(Arg, Values, Here.IsCertain).isGround() ||
                     Loop.Source.dialect().OperandsAreUntyped); // Prolog's output never waits.
  } else {
    Meter::require(Evaluate.decide(Goal, Values) == Answer::Yes);
  }
  return false;
}

bool Round::add(const Term &Atom, Shapes &Values, const Place &Here) {
  const std::optional<ConstraintId> Constraint = Loop.Table.find(Atom);
  Meter::require(Constraint.has_value());
  const Shape Added = Evaluate.build(Atom, Values, Here.IsCertain);
  if (Loop.Source.dialect().HasFurtherDeclarations && Loop.Source.FrontEnd.Evaluator) {
    checkDeclarations(Added);
    const auto Anything = [](const Shape &) { return Shape::unknown(/*IsGround=*/true); };
    if (!Added.isGround() &&
        !Loop.Source.FrontEnd.Evaluator->admits(Added.mapped(Anything).sample())) {
      Meter::require(!HasBoundOlder); // The next round might bind this variable in its turn.
      Typed.push_back(Added);
    }
  }
  if (!Here.IsCertain) {
    Pending.allow(Added, *Constraint, 0, Work);
    return false;
  }
  const size_t Index = Atoms.add(Added, *Constraint);
  const bool Follows = Here.IsOnCircuit && Here.Depth < Loop.Steps.size() &&
                       Loop.Steps[Here.Depth].Rule == Here.Rule &&
                       Loop.Steps[Here.Depth].Added == *Constraint;
  if (Follows && Here.Depth + 1 == Loop.Steps.size() && (*EndsRound)(Added)) {
    NextActive = Index;
    return true;
  }
  return activate(Index, {.IsCertain = true, .Depth = Here.Depth + 1, .IsOnCircuit = Follows});
}

void Round::checkDeclarations(const Shape &Atom) {
  Work.spend(2 * cost::NewTerm * Atom.nodes());
  const SourceEvaluator &Declared = *Loop.Source.FrontEnd.Evaluator;
  Meter::require(Declared.admits(Atom.sample()) &&
                 (Atom.isExact() || Declared.admits(Atom.sample(/*Greatest=*/true))));
}

bool Round::branch(const Term &Goal, Shapes &Values, const Place &Here) {
  const Answer Holds = Evaluate.decide(Goal.arg(0), Values);
  if (Holds != Answer::Maybe)
    return runGoal(Goal.arg(Holds == Answer::Yes ? 1 : 2), Values, Here);
  const Shapes Before = Values;
  const auto RunBoth = [&] {
    Shapes Other = Values = Before;
    runGoal(Goal.arg(1), Values, {.Rule = Here.Rule});
    runGoal(Goal.arg(2), Other, {.Rule = Here.Rule});
    merge(Values, Other);
  };
  if (Here.IsCertain)
    settle(RunBoth);
  else
    RunBoth();
  return false;
}

void Round::merge(Shapes &Values, const Shapes &Other) {
  for (size_t I = 0; I < Values.size(); ++I) {
    if (Values[I].isSameNode(Other[I]))
      continue;
    const auto Given = [this](const Shape &S) {
      return S ? Evaluate.resolve(S) : Shape::stranger();
    };
    Values[I] = Given(Values[I]).widenedBy(Given(Other[I]));
    Work.spend(cost::NewTerm * Values[I].nodes());
    HasHiddenVariables |= Values[I].hidesVariables();
  }
}

void Round::equate(const Term &Goal, Shapes &Values, const Place &Here) {
  for (const size_t Side : {0, 1}) {
    const Term &Local = Goal.arg(Side);
    const Term &Other = Goal.arg(1 - Side);
    if (Local.isVariable() && !Values[Local.id()] && !occurs(Local.id(), Other) &&
        Local.type().includes(Other.type())) {
      const Shape Value = Evaluate.build(Other, Values, Here.IsCertain);
      Values[Local.id()] = Value;
      return;
    }
  }
  const Shape Left = Evaluate.build(Goal.arg(0), Values, Here.IsCertain);
  const Shape Right = Evaluate.build(Goal.arg(1), Values, Here.IsCertain);
  unify(Left, Right, Goal.arg(Left.is(Shape::Kind::Variable) ? 1 : 0).type(), Here);
}

/// \p Written is the type that the rule gives the side to which a variable may be bound.
void Round::unify(const Shape &A, const Shape &B, const Type &Written, const Place &Here) {
  const Shape Left = Evaluate.resolve(A);
  const Shape Right = Evaluate.resolve(B);
  Work.spend(Left.nodes());
  if (identical(Left, Right) == Answer::Yes)
    return;
  Meter::require(Here.IsCertain);
  const auto IsFree = [this](const Shape &S) {
    const auto Holds = [&S](const ShapeStore::Entry &E) {
      return (E.isSingle() || E.isCrowd()) &&
             (E.Atom.hidesVariables() || E.Atom.holds(S.leaf().id()));
    };
    Work.spend(Atoms.entries().size());
    return S.is(Shape::Kind::Variable) && !HasHiddenVariables &&
           std::none_of(Atoms.entries().begin(), Atoms.entries().end(), Holds);
  };
  if (IsFree(Left))
    return bind(Left, Right, Written);
  if (IsFree(Right))
    return bind(Right, Left, Left.is(Shape::Kind::Variable) ? Type::term() : Written);
  Meter::require(Left.is(Shape::Kind::Compound) && Right.is(Shape::Kind::Compound) &&
                 Left.functor() == Right.functor() && Left.args().size() == Right.args().size());
  for (size_t I = 0; I < Left.args().size(); ++I)
    unify(Left.args()[I], Right.args()[I], Type::term(), Here);
}

void Round::bind(const Shape &Variable, const Shape &Value, const Type &Written) {
  // The engine binds either of two variables, and so may wake the atoms that hold the other.
  const bool HasTypes = Loop.Source.dialect().VariablesAreTyped;
  const Type &Ty = Variable.leaf().domain();
  const bool Fits = !HasTypes || Ty.includes(Written) ||
                    (Ty.is(TypeKind::Integer) && Value.is(Shape::Kind::Integer) &&
                     Interval::of(Ty).includes(Value.value().range()));
  Meter::require(Fits && !(HasTypes && Value.isUnbound()) && !Value.holds(Variable.leaf().id()));
  HasBoundOlder |= !ShapeEvaluator::hasMade(Variable);
  if (Loop.HasWaitingGoals || !Typed.empty())
    Meter::require(!HasBoundOlder && Value.isGround());
  Evaluate.bind(Variable, Value);
  for (const Shape &Atom : Typed)
    checkDeclarations(Evaluate.resolve(Atom));
}

} // namespace chrconf::machine
