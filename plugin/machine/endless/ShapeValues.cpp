// The part of `ShapeEvaluator` that computes values.

#include "ir/Arithmetic.h"
#include "ir/prolog/Floats.h"
#include "machine/Scoped.h"
#include "machine/endless/ShapeEvaluator.h"

#include <algorithm>

namespace chrconf::machine {

void ShapeEvaluator::doubt() {
  Meter::require(IsInGuard && !IsInFunction && !Source.dialect().ArithmeticRaisesErrors);
  IsInDoubt = true;
}

Shape ShapeEvaluator::resolve(const Shape &S, unsigned Depth) const {
  constexpr unsigned MaxChain = 16;
  Meter::require(Depth <= MaxChain);
  if (Bound.empty() || S.isGround())
    return S;
  Work.spend(cost::NewTerm * S.nodes());
  return S.mapped([&](const Shape &Variable) {
    const auto Found = Bound.find(Variable.leaf().id());
    return Found != Bound.end() ? resolve(Found->second, Depth + 1) : Variable;
  });
}

Shape ShapeEvaluator::build(const Term &T, Shapes &Values, bool Tracks) {
  const Scoped Tracking(TracksVariables, Tracks);
  return value(T, Values);
}

Shape ShapeEvaluator::value(const Term &T, Shapes &Values) {
  Work.spend(cost::NewTerm);
  if (T.isVariable()) {
    Shape &Known = Values[T.id()];
    if (!Known)
      Known = TracksVariables ? Shape::of(Term::variable(NextVariable++, {}, T.type()))
                              : Shape::stranger();
    return resolve(Known);
  }
  if (!T.hasVariables() && !T.hasOperations()) {
    Work.spend(T.size());
    return Shape::of(T);
  }
  if (T.isCompound()) {
    Shapes Args;
    for (const Term &Arg : T.args())
      Args.push_back(value(Arg, Values));
    return Shape::compound(T.name(), std::move(Args));
  }
  if (T.is(OpClass::Arithmetic))
    return compute(T, Values);
  if (T.is(Op::Call))
    return call(T, Values);
  if (T.is(Op::Ite))
    return choose(T, Values);
  const Answer Holds = test(T, Values);
  if (Holds == Answer::Yes || Holds == Answer::No)
    return Shape::of(Term::boolean(Holds == Answer::Yes));
  // A test of terms that are not ground may wait.
  if (anySubterm(T, [&](const Term &V) {
        return V.isVariable() && (!Values[V.id()] || !Values[V.id()].isGround());
      }))
    doubt();
  return Shape::unknown(/*IsGround=*/true, Trend::line(1));
}

Shape ShapeEvaluator::choose(const Term &T, Shapes &Values) {
  const Answer Holds = test(T.arg(0), Values);
  if (Holds == Answer::Yes || Holds == Answer::No)
    return value(T.arg(Holds == Answer::Yes ? 1 : 2), Values);
  const Shape Then = value(T.arg(1), Values);
  return Then.widenedBy(value(T.arg(2), Values));
}

Shape ShapeEvaluator::compute(const Term &T, Shapes &Values) {
  Shapes Args;
  for (const Term &Arg : T.args())
    Args.push_back(value(Arg, Values));
  if (T.domain().is(TypeKind::Float) && !Source.dialect().OperandsAreUntyped)
    return computeFloat(T, Args);
  const auto IsInteger = [](const Shape &S) { return S.is(Shape::Kind::Integer); };
  if (!Source.dialect().OperandsAreUntyped ||
      (std::all_of(Args.begin(), Args.end(), IsInteger) &&
       (T.domain().is(TypeKind::Integer) || !T.is(Op::Div))))
    return computeInteger(T, Args);

  // Prolog's floats can overflow, and its `/` may give one, so only constants are computed with.
  const Term A = Args.front().sample();
  const Term B = Args.back().sample();
  const auto IsNumber = [](const Term &N) {
    return N.isLiteral() && Type::number().includes(N.domain());
  };
  Meter::require(Args.front().isExact() && Args.back().isExact() && IsNumber(A) && IsNumber(B) &&
                 (!T.domain().is(TypeKind::Integer) ||
                  (!T.has(OpTrait::Divides) && !T.has(OpTrait::IntegersOnly))) &&
                 (!T.has(OpTrait::Divides) || B.intValue() != 0));
  if (T.is(Op::Cast))
    return Args[0];
  if (!prolog::needsFloats(T.op(), A, B))
    return computeInteger(T, Args);
  const Term Result = prolog::computeWithFloats(T.op(), A, B);
  Meter::require(static_cast<bool>(Result));
  return Shape::of(Result);
}

Shape ShapeEvaluator::computeInteger(const Term &T, const Shapes &Args) {
  const Type &Domain = T.domain();
  Meter::require(Domain.is(TypeKind::Integer) || Domain.is(TypeKind::Number) ||
                 Source.dialect().OperandsAreUntyped);
  const auto Operand = [&](size_t I) {
    if (Args[I].is(Shape::Kind::Integer))
      return Args[I].value();
    const Type Written = T.arg(I).type();
    if (Written.is(TypeKind::Bool) && Args[I].isGround())
      return Args[I].isExact() ? Trend::line(Args[I].leaf().intValue()) : Trend({0, 1});
    Meter::require(!Written.is(TypeKind::Float));
    doubt();
    return Trend();
  };
  const Trend A = Operand(0);
  const Trend B = Operand(Args.size() - 1);
  if (T.has(OpTrait::Divides) && B.mayBeZero())
    doubt();
  Meter::require(!T.is(Op::PopCount) || A.range().Low >= 0);
  // Prolog runs out of memory on a shift that is far enough to the left.
  constexpr Int MaxShift = 1000;
  if (Domain.Bits == 0 && (T.is(Op::ShiftLeft) || T.is(Op::ShiftRight)))
    Meter::require(T.is(Op::ShiftLeft) ? B.range().High < MaxShift : B.range().Low > -MaxShift);
  const Trend Result = Trend::compute(T.op(), A, B);

  const Interval Whole = Interval::of(Domain);
  if (Whole.includes(Result.range()))
    return Shape::integer(Result);
  const Type From = T.arg(0).type().isScalar() ? T.arg(0).type() : Type::integer(64);
  const bool Wraps = T.is(Op::Cast) ? !Domain.includes(From) : Domain.isUnsigned();
  if (!Wraps) {
    Meter::require(!Result.constant()); // That is no overflow that takes many rounds.
    return Shape::integer(Result);
  }
  return Shape::integer(Result.constant() ? Trend::line(Domain.wrap(*Result.constant()))
                                          : Trend(Whole));
}

/// In C++, where no operation on floats is an error but a division by zero.
Shape ShapeEvaluator::computeFloat(const Term &T, const Shapes &Args) {
  const auto Rounded = [&T](auto Number) {
    return T.domain().Bits == 32 ? static_cast<float>(Number) : static_cast<double>(Number);
  };
  const auto Operand = [&](size_t I) -> std::optional<double> {
    if (!Args[I].isGround() || (!T.arg(I).type().isScalar() && !Args[I].is(Shape::Kind::Integer)))
      doubt();
    const Term Given = Args[I].sample();
    if (!Args[I].isExact() || !Given.isLiteral())
      return std::nullopt;
    return Given.domain().is(TypeKind::Float) ? Rounded(Given.floatValue())
                                              : Rounded(Given.intValue());
  };
  const std::optional<double> A = Operand(0);
  const std::optional<double> B = Operand(Args.size() - 1);
  if (T.has(OpTrait::Divides) && B.value_or(0) == 0)
    doubt();
  // Rounding a `double` result gives the `float` one, since a `double` has twice the digits.
  if (const std::optional<double> Result = A && B ? computeOnFloats(T.op(), *A, *B) : std::nullopt)
    return Shape::of(Term::floating(Rounded(*Result), T.domain()));
  return Shape::unknown(/*IsGround=*/true, Trend::line(1));
}

Shape ShapeEvaluator::call(const Term &T, Shapes &Values) {
  Shapes Args;
  for (const Term &Arg : T.args())
    Meter::require(Args.emplace_back(value(Arg, Values)).isGround());
  if (const Function *Known = Source.findFunction(T.name());
      Known != nullptr && Known->Body && !IsInFunction) {
    const Scoped Within(IsInFunction, true);
    return value(Known->Body, Args);
  }
  constexpr uint64_t CallCost = 100;
  Work.spend(CallCost);
  Terms Given;
  for (size_t I = 0; I < Args.size(); ++I) {
    Term Arg = Args[I].sample();
    // A function can see the sign of a zero, which a term does not hold.
    Meter::require(Args[I].isExact() && Arg != Term::floating(0));
    const Type Written = T.arg(I).type();
    Given.push_back(Written.is(TypeKind::Integer) && Args[I].is(Shape::Kind::Integer)
                        ? Term::integer(Arg.intValue(), Written)
                        : std::move(Arg));
  }
  const auto &Evaluator = Source.FrontEnd.Evaluator;
  const Term Result = Evaluator ? Evaluator->call(T.withArgs(std::move(Given))) : Term();
  Meter::require(static_cast<bool>(Result));
  return Shape::of(Result);
}

} // namespace chrconf::machine
