#include "prolog/lower/VariableFacts.h"

#include "ir/prolog/Functors.h"
#include "prolog/solve/Arithmetic.h"

#include <algorithm>

namespace chrconf::prolog {

/// Calls \p Visit on each variable that \p T computes with, and says if it must be an integer.
template <typename Fn>
static void forEachOperand(const Term &T, Fn Visit) {
  forEachSubterm(T, [&](const Term &Node) {
    if (Node.isOperation() && Node.domain().isScalar())
      for (const Term &Arg : Node.args())
        if (Arg.isVariable())
          Visit(Arg, Node.domain().is(TypeKind::Integer));
  });
}

Term VariableFacts::addLocal(Name Spelling, OperandKind AsOperand) {
  add(AsOperand);
  return Term::variable(size() - 1, Spelling);
}

Terms VariableFacts::freshIn(const Term &T) const {
  Terms Found;
  std::set<VarId> Seen;
  forEachSubterm(T, [&](const Term &V) {
    if (V.isVariable() && (*this)[V].Bound == Binding::Fresh && Seen.insert(V.id()).second)
      Found.push_back(V);
  });
  return Found;
}

bool VariableFacts::hasFresh(const Term &T) const {
  return anySubterm(
      T, [&](const Term &V) { return V.isVariable() && (*this)[V].Bound == Binding::Fresh; });
}

bool VariableFacts::isGround(const Term &T) const { return !hasFresh(T) && isGroundOrFresh(T); }

bool VariableFacts::isGroundOrFresh(const Term &T) const {
  return !anySubterm(T, [&](const Term &V) {
    return V.isVariable() && (*this)[V].Bound != Binding::Fresh &&
           (*this)[V].Bound != Binding::Ground;
  });
}

bool VariableFacts::isInteger(const Term &T) const {
  return T.isVariable() ? (*this)[T].IsInteger : prolog::isInteger(T);
}

void VariableFacts::raise(const Term &T, Binding Level) {
  forEachSubterm(T, [&](const Term &V) {
    if (V.isVariable())
      (*this)[V].Bound = std::max((*this)[V].Bound, Level);
  });
}

void VariableFacts::holdsNumber(const Term &T, const Type &Ty) {
  if (!T.isVariable())
    return;
  Variable &Known = (*this)[T];
  Known.IsInteger |= Ty.is(TypeKind::Integer);
  Known.AsOperand = Known.IsInteger ? OperandKind::Integer : OperandKind::Number;
  Known.IsNumberIf = Term::boolean(true);
}

Terms VariableFacts::uncheckedOperands(const Term &Operation) const {
  Terms Tests;
  const auto Require = [&Tests](const Term &Test) {
    if (!Test.isTrue() && std::find(Tests.begin(), Tests.end(), Test) == Tests.end())
      Tests.push_back(Test);
  };
  forEachOperand(Operation, [&](const Term &V, bool Integral) {
    const Variable &Known = (*this)[V];
    if (!Known.IsNumberIf || (Integral && Known.AsOperand != OperandKind::Integer))
      Require(Term::operation(Integral ? Op::IsInteger : Op::IsNumber, {V}));
    else
      for (const Term &Test :
           Known.IsNumberIf.is(Op::And) ? Known.IsNumberIf.args() : Terms{Known.IsNumberIf})
        Require(Test);
  });
  return Tests;
}

void VariableFacts::evaluated(const Term &Operation) {
  if (!MayHaveFailed && Passed.isTrue())
    forEachOperand(Operation, [this](const Term &V, bool /*Integral*/) {
      (*this)[V].IsNumberIf = Term::boolean(true);
    });
}

void VariableFacts::merge(const VariableFacts &Other) {
  MayHaveBound |= Other.MayHaveBound;
  HasPosted |= Other.HasPosted;
  MayHaveFailed |= Other.MayHaveFailed || Passed != Other.Passed;
  Variables.resize(std::max(size(), Other.size()));
  for (VarId Id = 0; Id < Other.size(); ++Id) {
    Variable &Mine = Variables[Id];
    const Variable &Theirs = Other.Variables[Id];
    if (Mine.Bound != Theirs.Bound)
      Mine.Bound = std::max(Binding::Open, std::min(Mine.Bound, Theirs.Bound));
    Mine.AsOperand = std::max(Mine.AsOperand, Theirs.AsOperand);
    Mine.IsInteger &= Theirs.IsInteger;
    if (Mine.IsNumberIf != Theirs.IsNumberIf)
      Mine.IsNumberIf = {};
  }
}

Type VariableFacts::domainOf(const Terms &Operands) const {
  const bool Integers = std::all_of(Operands.begin(), Operands.end(), [&](const Term &T) {
    return T.isVariable() ? (*this)[T].AsOperand == OperandKind::Integer
                          : T.type().is(TypeKind::Integer);
  });
  return Integers ? Type::integer() : Type::number();
}

Term VariableFacts::expression(const Term &T) const {
  if (T.isVariable())
    return hasFresh(T) || (*this)[T].AsOperand == OperandKind::Expression ? Term() : T;
  const std::optional<Numeric> Kind = classifyFunction(T);
  if (!Kind || Kind == Numeric::Impure)
    return isNumber(T) ? T : Term();
  // As a function, `integer` rounds.
  const std::optional<Op> Code = Kind == Numeric::Rounding ? std::nullopt : operationOf(T);
  if (!T.hasVariables())
    return evaluate(T);
  Terms Args;
  for (const Term &Arg : T.args())
    if (!Args.emplace_back(expression(Arg)))
      return {};

  Type Domain = Kind == Numeric::Integral ? Type::integer() : domainOf(Args);
  if (Kind == Numeric::Floating && Code)
    Domain = Type::number();
  const bool Natural = T.arity() == 2 && prolog::isInteger(Args[1]) && Args[1].intValue() >= 0;
  if (isAnyOf(T, {"**", "^"}, 2) && Args[1] == Term::integer(2) && Args[0].isVariable() &&
      Domain.is(TypeKind::Integer))
    return Term::operation(Op::Mul, Domain, {Args[0], Args[0]});
  if (isAnyOf(T, {"<<", ">>"}, 2) && Natural && Args[1].intValue() < 62)
    return Term::operation(is(T, "<<", 2) ? Op::Mul : Op::FloorDiv, Domain,
                           {Args[0], Term::integer(Int{1} << Args[1].intValue())});
  if (Code)
    return Term::operation(*Code, Domain, std::move(Args));
  if (Kind == Numeric::Rounding && Domain.is(TypeKind::Integer))
    return Term::operation(Op::Cast, Domain, std::move(Args));
  // The other functions are known only by their values, which the evaluator gives.
  for (Term &Arg : Args)
    if (Arg.isVariable())
      Arg = Term::operation(Op::Cast, Kind == Numeric::Integral ? Domain : domainOf({Arg}), {Arg});
  if (mayGiveFloat(T))
    Domain = Type::number();
  else if (Kind == Numeric::Rounding && !mayBeNonFinite(T.arg(0)))
    Domain = Type::integer();
  return Term::call(T.name(), Domain, std::move(Args));
}

Term VariableFacts::arithmetic(const Term &Goal) const {
  const std::optional<Op> Comparison = comparisonOf(Goal);
  if (!Comparison && !is(Goal, "is", 2))
    return {};
  const Term Left = Comparison ? expression(Goal.arg(0)) : Goal.arg(0);
  Term Right = expression(Goal.arg(1));
  if (!Left || !Right)
    return {};
  if (Comparison)
    return Term::operation(*Comparison, domainOf({Left, Right}), {Left, Right});
  if (Right.isVariable())
    Right = Term::operation(Op::Cast, domainOf({Right}), {Right});
  return Left.isVariable() || isNumber(Left) ? Term::operation(Op::Same, {Left, Right}) : Term();
}

} // namespace chrconf::prolog
