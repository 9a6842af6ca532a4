#include "theory/Simplifier.h"

#include "theory/Bits.h"
#include "theory/Conditions.h"
#include "theory/Fold.h"
#include "theory/Polynomial.h"
#include "theory/TermOrder.h"

namespace chrconf {

static constexpr std::string_view UntranslatedMark = "'untranslated'";

static Term lookUp(const Term &Variable, const Bindings &Values) {
  return Variable.id() < Values.size() && Values[Variable.id()] ? Values[Variable.id()] : Variable;
}

static Term bounded(Term T) {
  if (T.size() > MaxTermSize)
    throw LimitReached{Limit::TermSize};
  return T;
}

Term substitute(const Term &T, const Bindings &Values) {
  return bounded(mapVariables(T, [&Values](const Term &V) { return lookUp(V, Values); }));
}

bool admits(const Type &Ty, const Term &Value) {
  return Ty.Kind == Value.type().Kind || Ty.includes(Value.type());
}

bool isWithin(const Type &Ty, const Term &Value) {
  return Ty.includes(Value.type()) || (Value.isLiteral() && Value.type().is(TypeKind::Integer) &&
                                       Ty.is(TypeKind::Integer) && Ty.fits(Value.intValue()));
}

/// The truth of a type test, or the test itself where that depends on a variable.
static Term typeTest(const Term &Test) {
  const Term &T = Test.arg(0);
  const bool Known = T.isCompound() || T.isLiteral();
  const auto IsOfType = [&](const Type &Wanted) {
    if (Wanted.includes(T.type()))
      return T.isGround() ? Term::boolean(true) : Test;
    return Known || !Wanted.overlaps(T.type()) ? Term::boolean(false) : Test;
  };
  switch (static_cast<TypeTestOp>(Test.op())) {
  case TypeTestOp::IsNonvar:
    return T.isGround() || Known ? Term::boolean(true) : Test;
  case TypeTestOp::IsGround:
    return T.isGround() ? Term::boolean(true) : Test;
  case TypeTestOp::IsInteger:
    return IsOfType(Type::integer());
  case TypeTestOp::IsNumber:
    return IsOfType(Type::number());
  case TypeTestOp::IsAtom:
    // In SWI-Prolog the empty list is a constant, but no atom.
    if (Known || T.type().isScalar())
      return Term::boolean(T.isCompound() && T.arity() == 0 && T.name() != "[]");
    return Test;
  }
  wrongOpClass();
}

/// Whether \p Variable is a subterm of the data in \p T, where no operation can remove it.
static bool occursRigidly(const Term &Variable, const Term &T) {
  if (!T.isCompound())
    return T == Variable;
  return T.hasVariables() && std::any_of(T.args().begin(), T.args().end(), [&](const Term &Arg) {
           return occursRigidly(Variable, Arg);
         });
}

/// A - B over the mathematical integers.
static Polynomial difference(const Term &A, const Term &B) {
  Polynomial Result(A, Type::integer());
  Result.add({B, Type::integer()}, -1);
  return Result;
}

static bool isInteger(const Term &T) { return T.type().is(TypeKind::Integer); }

Term Simplifier::equate(const Term &A, const Term &B) {
  Work.spend(1);
  if (A == B)
    return Term::boolean(true);
  if (A.isCompound() && B.isCompound()) {
    if (A.name() != B.name() || A.arity() != B.arity())
      return Term::boolean(false);
    Terms Parts;
    for (size_t I = 0; I < A.arity() && (Parts.empty() || !Parts.back().isFalse()); ++I)
      Parts.push_back(equate(A.arg(I), B.arg(I)));
    return allOf(Parts);
  }
  if (A.isCompound() || B.isCompound()) {
    const Term &Other = A.isCompound() ? B : A;
    const Term &Tree = A.isCompound() ? A : B;
    const bool Clash = Other.type().isScalar() || occursRigidly(Other, Tree);
    return Clash ? Term::boolean(false) : same(Other, Tree);
  }
  if ((A.isLiteral() && B.isLiteral()) || !A.type().overlaps(B.type()))
    return Term::boolean(false);
  if (isInteger(A) && A.isVariable() && B.isLiteral() && !isWithin(A.type(), B))
    return Term::boolean(false);
  if (isInteger(A) && isInteger(B) && (A.isOperation() || B.isOperation()))
    if (const Polynomial Gap = difference(A, B); Gap.isConstant())
      return Term::boolean(Gap.constant() == 0);
  if (B.isLiteral() && B.type().is(TypeKind::Bool) && A.type().is(TypeKind::Bool))
    return B.isTrue() ? A : negation(A);
  return A.isLiteral() || (!B.isLiteral() && B < A) ? equate(B, A) : same(A, B);
}

Term Simplifier::comparison(Op Code, const Type &Domain, Terms Args) {
  const bool Numeric = Domain.is(TypeKind::Float) || Domain.is(TypeKind::Number);
  if (isEquality(Code) && !Numeric) {
    const Term Equal = equate(Args[0], Args[1]);
    return Code == Op::Eq ? Equal : negation(Equal);
  }
  if (isInteger(Args[0]) && isInteger(Args[1]))
    if (const Polynomial Gap = difference(Args[0], Args[1]); Gap.isConstant())
      return fold(Code, Type::integer(), {Term::integer(Gap.constant()), Term::integer(0)}).Value;
  return Term::operation(Code, Domain, std::move(Args));
}

/// \p T without the conversions that cannot change its lowest \p Bits bits. The operands of a sum
/// of exactly that width keep theirs: without them the sum could leave its type's range, and a
/// conversion to that same type is taken to do nothing.
static Term withoutWideCasts(const Term &T, unsigned Bits) {
  const bool Wide = T.is(Op::Cast)
                        ? T.domain().Bits >= Bits
                        : T.isOperation() && isRingOperator(T.op()) && T.domain().Bits > Bits;
  if (!Wide || !isInteger(T) || !std::all_of(T.args().begin(), T.args().end(), isInteger))
    return T;
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(withoutWideCasts(Arg, Bits));
  return T.is(Op::Cast) ? Args[0] : T.withArgs(std::move(Args));
}

/// An ordering, `Min` or `Max` in an ordered opaque type.
Term Simplifier::ordering(Op Code, const Type &Domain, Terms Args) {
  if (Args[0] == Args[1] || (Args[0].isLiteral() && Args[1].isLiteral())) {
    Work.spend(20);
    if (Term Value = foldOrdered(Code, Args, Source.FrontEnd.Evaluator.get()))
      return Value;
  }
  if (!isComparison(Code))
    std::sort(Args.begin(), Args.end());
  return Term::operation(Code, Domain, std::move(Args));
}

/// \p T is a bit operation on integers, not all of them literals.
Term Simplifier::bitOperation(const Term &T) {
  if (isBitwise(T))
    return normalizeBitwise(T, Work);
  constexpr Int MaxCount = 62;
  const Term &Count = T.args().back();
  if (T.is(Op::PopCount) || !Count.isLiteral() || Count.intValue() < 0 ||
      Count.intValue() >= MaxCount)
    return T;
  const Term Power =
      Term::integer(computeIn(Type::integer(), Op::ShiftLeft, 1, Count.intValue()), T.domain());
  if (!T.domain().fits(Power.intValue()))
    return T;
  if (Count.intValue() == 0)
    return T.arg(0);
  return arithmetic(T.is(Op::ShiftLeft) ? Op::Mul : Op::FloorDiv, T.domain(), {T.arg(0), Power});
}

Term Simplifier::arithmetic(Op Code, Type Domain, Terms Args) {
  if (Domain.isOrderedOpaque() && (isOrdering(Code) || Code == Op::Min || Code == Op::Max))
    return ordering(Code, Domain, std::move(Args));
  if (Domain.is(TypeKind::Number) && Code != Op::Div &&
      std::all_of(Args.begin(), Args.end(), isInteger))
    Domain = Type::integer();
  if (std::all_of(Args.begin(), Args.end(), [](const Term &T) { return T.isLiteral(); }) &&
      !(isEquality(Code) && Domain.is(TypeKind::Opaque))) {
    const Folded Result = fold(Code, Domain, Args);
    Undefined += Result.Defined ? 0 : 1;
    return Result.Value ? Result.Value : Term::operation(Code, Domain, std::move(Args));
  }
  if (isComparison(Code))
    return comparison(Code, Domain, std::move(Args));
  if (Code == Op::Cast && Domain.includes(Args[0].type()))
    return Args[0];
  const bool Exact = Domain.is(TypeKind::Integer);
  if (Exact && Code == Op::Cast && Domain.Bits != 0)
    if (const Term Plain = withoutWideCasts(Args[0], Domain.Bits); Plain != Args[0])
      return arithmetic(Code, Domain, {instantiate(Plain)});
  if (Exact && isRingOperator(Code) && std::all_of(Args.begin(), Args.end(), isInteger)) {
    const Term Raw = Term::operation(Code, Domain, std::move(Args));
    Work.spend(uint64_t{8} * Raw.size());
    return Polynomial(Raw, Domain).toTerm();
  }
  const bool Inexact = Domain.is(TypeKind::Float) || Domain.is(TypeKind::Number);
  if ((Inexact && (Code == Op::Add || Code == Op::Mul)) ||
      (Exact && (Code == Op::Min || Code == Op::Max)))
    std::sort(Args.begin(), Args.end());
  const bool OnIntegers = Exact && std::all_of(Args.begin(), Args.end(), isInteger);
  const Term Result = Term::operation(Code, Domain, std::move(Args));
  return OnIntegers && isBitOperation(Result) ? bitOperation(Result) : Result;
}

/// Renames the calls in a function's body, so that they are not expanded in their turn.
static Term markUntranslated(const Term &T) {
  if (!T.hasOperations())
    return T;
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(markUntranslated(Arg));
  return T.is(Op::Call) ? Term::call(T.name().str() + std::string(UntranslatedMark), T.domain(),
                                     std::move(Args))
                        : T.withArgs(std::move(Args));
}

Term withoutUntranslatedMark(const Term &Call) {
  const std::string &Callee = Call.name().str();
  if (!Callee.ends_with(UntranslatedMark))
    return Call;
  return Term::call(Callee.substr(0, Callee.size() - UntranslatedMark.size()), Call.domain(),
                    Call.args());
}

Term Simplifier::call(const Term &T, Terms Args) {
  if (const Function *Known = Source.findFunction(T.name()); Known != nullptr && Known->Body) {
    Term &Body = Bodies[T.name()];
    if (!Body)
      Body = markUntranslated(Known->Body);
    return instantiate(Body, Args);
  }
  Term Call = T.withArgs(std::move(Args));
  // A function can see the sign of a zero, which a term does not hold.
  const auto IsValue = [](const Term &Arg) {
    return !Arg.hasVariables() && !Arg.hasOperations() && Arg != Term::floating(0);
  };
  if (Source.FrontEnd.Evaluator && std::all_of(Call.args().begin(), Call.args().end(), IsValue)) {
    Work.spend(500);
    if (Term Value = Source.FrontEnd.Evaluator->call(withoutUntranslatedMark(Call)))
      return Value;
  }
  return Call;
}

Term Simplifier::rewrite(const Term &T, Terms Args) {
  switch (classOf(T.op())) {
  case OpClass::Arithmetic:
  case OpClass::Comparison:
    return arithmetic(T.op(), T.domain(), std::move(Args));
  case OpClass::Call:
    return call(T, std::move(Args));
  case OpClass::Same:
    return equate(Args[0], Args[1]);
  case OpClass::Apart: {
    const Term Equal = equate(Args[0], Args[1]);
    return isScalarCondition(Equal) || Equal.is(Op::Same) ? negation(Equal) : T.withArgs(Args);
  }
  case OpClass::Not:
    return negation(Args[0]);
  case OpClass::TypeTest:
    return typeTest(T.withArgs(std::move(Args)));
  case OpClass::Test: {
    const Term Test = T.withArgs(std::move(Args));
    const Term Normal = isTermOrder(Test) ? normalizeTermOrder(Test) : Test;
    return Normal.is(Op::Lt) ? comparison(Op::Lt, Normal.domain(), Normal.args()) : Normal;
  }
  case OpClass::Ite: // These three go through `shortCircuit`.
  case OpClass::And:
  case OpClass::Or:
  case OpClass::Foreign:
  case OpClass::If:
  case OpClass::Effect:
    break;
  }
  return T.withArgs(std::move(Args));
}

/// Simplifies `Ite`, `And` or `Or`. It skips the operands that a run would skip, so that an
/// overflow in one of them is not counted.
Term Simplifier::shortCircuit(const Term &T, const Bindings &Values) {
  if (T.is(Op::Ite)) {
    const Term Test = instantiate(T.arg(0), Values);
    if (Test.isLiteral())
      return instantiate(T.arg(Test.isTrue() ? 1 : 2), Values);
    Term Then = instantiate(T.arg(1), Values);
    const Term Else = instantiate(T.arg(2), Values);
    return Then == Else ? Then : T.withArgs({Test, Then, Else});
  }
  Terms Parts;
  for (const Term &Arg : T.args()) {
    Parts.push_back(instantiate(Arg, Values));
    if (T.is(Op::And) ? Parts.back().isFalse() : Parts.back().isTrue())
      break;
  }
  return T.is(Op::And) ? allOf(Parts) : anyOf(Parts);
}

Term Simplifier::instantiate(const Term &T, const Bindings &Values) {
  if (!T.hasOperations()) {
    Work.spend(T.hasVariables() ? T.size() : 1);
    return substitute(T, Values);
  }
  Work.spend(4);
  if (T.is(Op::Ite) || T.is(Op::And) || T.is(Op::Or))
    return bounded(shortCircuit(T, Values));
  Terms Args;
  Args.reserve(T.arity());
  for (const Term &Arg : T.args())
    Args.push_back(instantiate(Arg, Values));
  return bounded(T.isCompound() ? T.withArgs(std::move(Args)) : rewrite(T, std::move(Args)));
}

} // namespace chrconf
