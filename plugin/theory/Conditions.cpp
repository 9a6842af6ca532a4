#include "theory/Conditions.h"

#include <algorithm>

namespace chrconf {

static Term junction(Op Code, const Terms &Conditions) {
  const bool Neutral = Code == Op::And;
  Terms Flat;
  const auto Add = [&Flat](const Term &C) {
    if (std::find(Flat.begin(), Flat.end(), C) == Flat.end())
      Flat.push_back(C);
  };
  for (const Term &C : Conditions) {
    if (Neutral ? C.isFalse() : C.isTrue())
      return C;
    if (C.is(Code))
      std::for_each(C.args().begin(), C.args().end(), Add);
    else if (!C.isLiteral())
      Add(C);
  }
  if (Flat.empty())
    return Term::boolean(Neutral);
  return Flat.size() == 1 ? Flat.front() : Term::operation(Code, std::move(Flat));
}

Term allOf(const Terms &Conditions) { return junction(Op::And, Conditions); }
Term anyOf(const Terms &Conditions) { return junction(Op::Or, Conditions); }

static bool isTotallyOrdered(const Type &Ty) {
  return Ty.is(TypeKind::Integer) || Ty.is(TypeKind::String) || Ty.is(TypeKind::Bool) ||
         Ty.isOrderedOpaque();
}

static Op opposite(Op Comparison) {
  switch (static_cast<ComparisonOp>(Comparison)) {
  case ComparisonOp::Eq:
    return Op::Ne;
  case ComparisonOp::Ne:
    return Op::Eq;
  case ComparisonOp::Lt:
    return Op::Ge;
  case ComparisonOp::Le:
    return Op::Gt;
  case ComparisonOp::Gt:
    return Op::Le;
  case ComparisonOp::Ge:
    return Op::Lt;
  }
  wrongOpClass();
}

Term negation(const Term &Condition) {
  if (Condition.isLiteral())
    return Term::boolean(!Condition.isTrue());
  if (Condition.is(Op::Not))
    return Condition.arg(0);
  if (Condition.is(Op::And) || Condition.is(Op::Or)) {
    Terms Negated;
    for (const Term &C : Condition.args())
      Negated.push_back(negation(C));
    return Condition.is(Op::And) ? anyOf(Negated) : allOf(Negated);
  }
  if (Condition.is(Op::Apart))
    return Term::operation(Op::Same, Condition.args());
  if (Condition.is(Op::Same) && !isScalarCondition(Condition))
    return Term::operation(Op::Apart, Condition.args());
  // With NaN, or a user's operator, `!(A < B)` is not `A >= B`.
  if (Condition.is(OpClass::Comparison) &&
      (isEquality(Condition.op()) || isTotallyOrdered(Condition.domain())))
    return Term::operation(opposite(Condition.op()), Condition.domain(), Condition.args());
  return Term::operation(Op::Not, {Condition});
}

Terms conjuncts(const Term &Condition) {
  if (Condition.isTrue())
    return {};
  return Condition.is(Op::And) ? Condition.args() : Terms{Condition};
}

static Term nonZero(const Term &Divisor, const Type &Domain) {
  if (Divisor.isLiteral())
    return Term::boolean(Divisor != Term::integer(0) && Divisor != Term::floating(0));
  const Term Zero =
      Domain.is(TypeKind::Float) ? Term::floating(0, Domain) : Term::integer(0, Type::integer(32));
  return Term::operation(Op::Ne, Domain, {Divisor, Zero});
}

Term definedness(const Term &Expression) {
  if (!Expression.hasOperations())
    return Term::boolean(true);
  Terms Needs;
  Terms Skipped; // When an earlier operand cuts the evaluation short.
  for (size_t I = 0; I < Expression.arity(); ++I) {
    if (Expression.is(Op::Ite) && I > 0)
      Skipped = {I == 1 ? negation(Expression.arg(0)) : Expression.arg(0)};
    if (const Term Need = definedness(Expression.arg(I)); !Need.isTrue())
      Needs.push_back(anyOf({anyOf(Skipped), Need}));
    if (Expression.is(Op::And) || Expression.is(Op::Or))
      Skipped.push_back(Expression.is(Op::Or) ? Expression.arg(I) : negation(Expression.arg(I)));
  }
  if (Expression.has(OpTrait::Divides) && !Expression.domain().is(TypeKind::Opaque))
    Needs.push_back(nonZero(Expression.arg(1), Expression.domain()));
  return allOf(Needs);
}

bool isScalarCondition(const Term &Condition) {
  if (!Condition.isOperation())
    return true;
  const Terms &Args = Condition.args();
  switch (classOf(Condition.op())) {
  case OpClass::And:
  case OpClass::Or:
  case OpClass::Not:
    return std::all_of(Args.begin(), Args.end(), isScalarCondition);
  case OpClass::Same:
  case OpClass::Apart:
    return Args[0].type().isScalar() && Args[1].type().isScalar();
  case OpClass::Arithmetic:
  case OpClass::Comparison:
  case OpClass::Ite:
  case OpClass::Call:
    return true;
  case OpClass::TypeTest:
  case OpClass::Test:
  case OpClass::Foreign:
  case OpClass::If:
  case OpClass::Effect:
    break;
  }
  return false;
}

bool isPlainDisequality(const Term &Condition) {
  if (!Condition.is(Op::Not) || !Condition.arg(0).is(Op::Same))
    return false;
  const Terms &Sides = Condition.arg(0).args();
  return std::all_of(Sides.begin(), Sides.end(), [](const Term &Side) {
    constexpr unsigned EnoughBits = 16;
    const Type Ty = Side.type();
    const bool HasFewValues = Ty.is(TypeKind::Integer) && Ty.Bits != 0 && Ty.Bits < EnoughBits;
    return !Side.isOperation() && !Ty.is(TypeKind::Bool) && !HasFewValues;
  });
}

} // namespace chrconf
