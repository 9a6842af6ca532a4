#include "analysis/order/queries/Sorts.h"

#include "theory/Conditions.h"

#include <cmath>
#include <utility>

namespace chrconf {

/// The sort that nothing is known of.
static constexpr SortId AnySort = 0;

/// Small values reach a bound below this without help.
static constexpr int SmallBound = 6;

static void addValue(Terms &Values, const Term &Value) {
  constexpr size_t MaxValues = 48;
  if (Values.size() < MaxValues && !contains(Values, Value))
    Values.push_back(Value);
}

static void keepBetterLabel(Name &Label, Name Other) {
  constexpr size_t MaxLength = 10;
  const std::string &Text = Other.str();
  const auto IsLetter = [](char C) { return (C >= 'a' && C <= 'z') || (C >= 'A' && C <= 'Z'); };
  if (Text.size() > Label.str().size() && Text.size() <= MaxLength &&
      std::all_of(Text.begin(), Text.end(), IsLetter))
    Label = Other;
}

bool isNumberLiteral(const Term &T) {
  return T.isLiteral() && (T.type().is(TypeKind::Integer) || T.type().is(TypeKind::Float));
}

bool isNegative(const Term &T) {
  return isNumberLiteral(T) &&
         (T.type().is(TypeKind::Float) ? T.floatValue() < 0 : T.intValue() < 0);
}

const Symbol &listCell() {
  static const Symbol Cell("[|]", 2);
  return Cell;
}

const Sort::Constructor *Sort::find(const Symbol &Functor) const {
  for (const Constructor &Known : Constructors)
    if (Known.Functor == Functor)
      return &Known;
  return nullptr;
}

Sorts::Sorts(const Program &Source, const std::vector<Definition> &Definitions,
             const Terms &Authored, Budget &Work)
    : Source(Source), Work(Work) {
  add();
  for (const Constraint &Declared : Source.Constraints) {
    const Symbol S(Declared.Symbol, Declared.Parameters.size());
    for (size_t I = 0; I < S.Arity; ++I) {
      const SortId Id = position(S, I);
      at(Id).Ty = Declared.Parameters[I].Ty;
      const auto Typed = Source.FrontEnd.Samples.find(
          S.Functor.str() + "/" + std::to_string(S.Arity) + ":" + std::to_string(I));
      if (Typed != Source.FrontEnd.Samples.end())
        for (const Term &Value : Typed->second)
          put(Id, Value, Place::Pattern);
    }
  }
  for (const Definition &Next : Definitions)
    if (!Next.IsRule && Next.Heads[0].arity() != 0)
      position(Next.Heads[0], 0);
  for (const Definition &Next : Definitions) {
    FirstOf.push_back(add(Next.Variables));
    for (const Term &Head : Next.Heads)
      putArguments(Head, Next.IsRule ? Place::Pattern : Place::Body);
    for (const GoalUse &Use : Next.Uses)
      read(Use);
  }
  for (const Term &Atom : Authored)
    putArguments(Atom, Place::Query);
  passBoundsToOperands();
  for (SortId Id = 0; Id < All.size(); ++Id)
    Representative.push_back(Classes.find(Id));
}

SortId Sorts::ofArgument(const Symbol &Constraint, size_t Index) const {
  const auto Found = Positions.find(Constraint);
  return Found == Positions.end() ? AnySort : canonical(Found->second + Index);
}

SortId Sorts::within(SortId Parent, const Symbol &Functor, size_t Index) const {
  const Sort::Constructor *Known = (*this)[Parent].find(Functor);
  return Known == nullptr ? AnySort : canonical(Known->FirstArgument + Index);
}

SortId Sorts::add(size_t Count) {
  Work.spend(4 * Count);
  const SortId First = All.size();
  All.resize(First + Count);
  for (size_t I = 0; I < Count; ++I)
    Classes.add();
  return First;
}

SortId Sorts::position(const Symbol &Callee, size_t Index) {
  const auto [Entry, IsNew] = Positions.try_emplace(Callee);
  if (IsNew)
    Entry->second = add(Callee.Arity);
  return Entry->second + Index;
}

SortId Sorts::child(SortId Parent, const Symbol &Functor, size_t Index) {
  Work.spend(at(Parent).Constructors.size());
  if (const Sort::Constructor *Known = at(Parent).find(Functor))
    return Known->FirstArgument + Index;
  const SortId First = add(Functor.Arity);
  at(Parent).Constructors.push_back({Functor, First, Functor == listCell()});
  if (Functor == listCell())
    merge(First + 1, Parent);
  return First + Index;
}

void Sorts::merge(SortId A, SortId B) {
  for (std::vector<std::pair<SortId, SortId>> Pending = {{A, B}}; !Pending.empty();) {
    const SortId From = Classes.find(Pending.back().first);
    const SortId To = Classes.find(Pending.back().second);
    Pending.pop_back();
    if (From == To)
      continue;
    Classes.unite(From, To);
    const Sort Old = std::exchange(All[From], {});
    Sort &Joint = All[To];
    Work.spend(8 + Old.Constructors.size() * (1 + Joint.Constructors.size()));
    Joint.Ty = Joint.Ty.isScalar() ? Joint.Ty : Old.Ty;
    keepBetterLabel(Joint.Label, Old.Label);
    Joint.Numeric |= Old.Numeric;
    Joint.TestedUnbound |= Old.TestedUnbound;
    Joint.AuthoredVariables += Old.AuthoredVariables;
    for (Terms Sort::*Values :
         {&Sort::Matched, &Sort::Produced, &Sort::Thresholds, &Sort::Authored})
      for (const Term &Value : Old.*Values)
        addValue(Joint.*Values, Value);
    for (const Sort::Constructor &Next : Old.Constructors) {
      const Sort::Constructor *Known = Joint.find(Next.Functor);
      for (size_t I = 0; Known != nullptr && I < Next.Functor.Arity; ++I)
        Pending.emplace_back(Next.FirstArgument + I, Known->FirstArgument + I);
      for (Sort::Constructor &Same : Joint.Constructors)
        Same.IsMatched |= Next.IsMatched && &Same == Known;
      if (Known == nullptr)
        Joint.Constructors.push_back(Next);
    }
  }
}

void Sorts::put(SortId Id, const Term &T, Place Where) {
  constexpr uint32_t MaxAuthoredSize = 24;
  Work.spend(4);
  if (T.type().isScalar() && !T.isLiteral() && !at(Id).Ty.isScalar())
    at(Id).Ty = T.type();
  if (T.isVariable()) {
    if (Where == Place::Query)
      at(Id).AuthoredVariables += T.isGround() ? 0 : 1;
    else
      merge(FirstOf.back() + T.id(), Id);
    if (Where == Place::Pattern)
      keepBetterLabel(at(Id).Label, T.name());
    return;
  }
  if (T.isOperation())
    return noteOperands(Id, T);
  // A negative number in a query is usually there to test an edge.
  if (Where == Place::Query && isNegative(T))
    return;
  if (Where == Place::Query && !T.hasVariables() && T.size() <= MaxAuthoredSize)
    addValue(at(Id).Authored, T);
  else if (T.arity() == 0)
    addValue(Where == Place::Pattern ? at(Id).Matched : at(Id).Produced, T);
  if (T.isCompound() && T.arity() == 0 && T.name() == "[]")
    child(Id, listCell(), 0);
  for (size_t I = 0; I < T.arity(); ++I)
    put(child(Id, T, I), T.arg(I), Where);
  for (Sort::Constructor &Known : at(Id).Constructors)
    Known.IsMatched |= Known.Functor == T && Where != Place::Body;
}

void Sorts::putArguments(const Term &Atom, Place Where) {
  for (size_t I = 0; I < Atom.arity(); ++I)
    put(position(Atom, I), Atom.arg(I), Where);
}

void Sorts::read(const GoalUse &Use) {
  using Kind = GoalUse::Kind;
  const auto &[Form, Left, Right, Relation] = Use;
  const SortId Shared = add();
  switch (Form) {
  case Kind::Call:
    if (Positions.contains(Left))
      putArguments(Left, Place::Body);
    else
      readLibraryCall(Left, librarySignature(Left));
    break;
  case Kind::Unify:
  case Kind::TestEqual:
  case Kind::Order:
    for (const Term &Side : {Left, Right})
      put(Shared, Side, Form == Kind::Unify ? Place::Body : Place::Pattern);
    break;
  case Kind::Compare:
    readExpression(Left);
    readExpression(Right);
    readBound(Left, Relation, Right, false);
    readBound(Right, Relation, Left, true);
    break;
  case Kind::Assign:
    put(Shared, Left, Place::Body);
    noteOperands(Shared, Right);
    at(Shared).Numeric |= !Right.isOperation() || Type::number().overlaps(Right.type());
    readExpression(Right);
    break;
  case Kind::Evaluate:
  case Kind::TestNumber:
    readExpression(Left);
    break;
  case Kind::TestUnbound:
    put(Shared, Left, Place::Body);
    at(Shared).TestedUnbound = true;
    break;
  }
}

void Sorts::readLibraryCall(const Term &Goal, std::string_view Signature) {
  const SortId Element = add();
  for (size_t I = 0; I < Signature.size(); ++I) {
    const auto Letter = static_cast<char>(std::toupper(Signature[I]));
    const SortId Argument = Letter == 'E' ? Element : add();
    put(Argument, Goal.arg(I), Letter == 'L' ? Place::Pattern : Place::Body);
    if (Letter == 'L' || Letter == 'S')
      merge(child(Argument, listCell(), 0), Element);
    if (Letter == 'N' || Letter == 'S')
      at(Letter == 'N' ? Argument : Element).Numeric = true;
  }
}

void Sorts::readExpression(const Term &Expression) {
  Work.spend(4);
  if (Expression.isVariable()) {
    Sort &Operand = at(FirstOf.back() + Expression.id());
    Operand.Numeric = true;
    return;
  }
  // A user's function tests its operands against the constants in its body.
  const Function *Callee =
      Expression.is(Op::Call) ? Source.findFunction(Expression.name()) : nullptr;
  if (Callee != nullptr && Callee->Body) {
    Work.spend(Callee->Body.size());
    forEachSubterm(Callee->Body, [&](const Term &Part) {
      for (size_t Side = 0; Part.is(OpClass::Comparison) && Side < 2; ++Side)
        for (const Term &Operand : Expression.args())
          readBound(Operand, Part.op(), Part.arg(1 - Side), Side == 1);
    });
  }
  for (size_t Side = 0; Expression.is(OpClass::Comparison) && Side < 2; ++Side)
    readBound(Expression.arg(Side), Expression.op(), Expression.arg(1 - Side), Side == 1);
  for (const Term &Operand : Expression.args())
    readExpression(Operand);
}

/// Notes the numbers near \p Bound for the variables of \p Compared. A negative one is noted only
/// where the test cannot hold without.
void Sorts::readBound(const Term &Compared, Op Relation, const Term &Bound, bool IsMirrored) {
  if (Compared.isVariable() && Bound.isVariable() && !IsMirrored)
    return merge(FirstOf.back() + Compared.id(), FirstOf.back() + Bound.id());
  if (!isNumberLiteral(Bound))
    return;
  const bool IsFloat = Bound.type().is(TypeKind::Float);
  const double Near = IsFloat ? Bound.floatValue() : static_cast<double>(Bound.intValue());
  // A small constant says little about the operands of an expression, as in `N mod 2 =:= 0`.
  if (!Compared.isVariable() && std::abs(Near) < SmallBound)
    return;
  const bool NeedsLess = Relation == (IsMirrored ? Op::Gt : Op::Lt);
  for (const Term &Operand : variablesOf({Compared})) {
    Terms &Thresholds = at(FirstOf.back() + Operand.id()).Thresholds;
    for (const int Offset : {0, 1, -1}) {
      if (Offset < 0 && (isEquality(Relation) || (Near < 1 && Near >= 0 && !NeedsLess)))
        continue;
      addValue(Thresholds, IsFloat ? Term::floating(Near + Offset, Bound.type())
                                   : Term::integer(Bound.intValue() + Offset, Bound.type()));
    }
  }
}

void Sorts::noteOperands(SortId Result, const Term &Expression) {
  for (const Term &Operand : variablesOf({Expression}))
    Computations.emplace_back(Result, FirstOf.back() + Operand.id());
}

/// A total passes a large bound only if some operand is large, so each operand gets that bound, and
/// half of it for a sum of two.
void Sorts::passBoundsToOperands() {
  constexpr int MaxSteps = 3;
  std::map<SortId, Terms> Bounds;
  for (const auto &[Result, Operand] : Computations)
    for (const Term &Bound : at(Result).Thresholds) {
      const bool IsFloat = Bound.type().is(TypeKind::Float);
      if (IsFloat ? Bound.floatValue() < SmallBound : Bound.intValue() < SmallBound)
        continue;
      Terms &Passed = Bounds[Classes.find(Result)];
      addValue(Passed, Bound);
      addValue(Passed, IsFloat ? Term::floating(Bound.floatValue() / 2, Bound.type())
                               : Term::integer(Bound.intValue() / 2, Bound.type()));
    }
  for (int Step = 0; Step < MaxSteps; ++Step)
    for (const auto &[Result, Operand] : Computations) {
      const Terms Passed = Bounds[Classes.find(Result)];
      Work.spend(4 + Passed.size() * Passed.size());
      for (const Term &Bound : Passed) {
        addValue(Bounds[Classes.find(Operand)], Bound);
        addValue(at(Operand).Thresholds, Bound);
      }
    }
}

} // namespace chrconf
