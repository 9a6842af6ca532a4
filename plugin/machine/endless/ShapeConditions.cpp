// The part of `ShapeEvaluator` that matches patterns and decides conditions.

#include "ir/Arithmetic.h"
#include "ir/prolog/Floats.h"
#include "ir/prolog/GuardCall.h"
#include "machine/Scoped.h"
#include "machine/endless/ShapeEvaluator.h"

#include <algorithm>

namespace chrconf::machine {

static Answer answerOf(std::optional<bool> Holds) {
  return Holds ? (*Holds ? Answer::Yes : Answer::No) : Answer::Maybe;
}

/// Within a condition, one that waits is neither true nor false, and the languages differ in what
/// becomes of it.
static Answer nested(Answer Of) { return Of == Answer::NotYet ? Answer::Maybe : Of; }

static Answer opposite(Answer Of) {
  return nested(Of) == Answer::Maybe ? Answer::Maybe : answerOf(Of == Answer::No);
}

static bool hasUnset(const Term &T, const Shapes &Values) {
  return anySubterm(T, [&](const Term &V) { return V.isVariable() && !Values[V.id()]; });
}

/// The comparison that holds of B and A when \p Code holds of A and B.
static Op converse(Op Code) {
  if (isEquality(Code))
    return Code;
  return isLess(Code) ? (Code == Op::Lt ? Op::Gt : Op::Ge) : (Code == Op::Gt ? Op::Lt : Op::Le);
}

Answer ShapeEvaluator::match(const Term &Pattern, const Shape &Subject, Shapes &Values) {
  Work.spend(2);
  if (Pattern.isVariable() && !Values[Pattern.id()]) {
    Values[Pattern.id()] = Subject;
    return Answer::Yes;
  }
  if (!Pattern.isCompound()) {
    Work.spend(Subject.nodes());
    const Answer Same = identical(value(Pattern, Values), Subject);
    if (Same == Answer::Maybe && Pattern.isVariable() && Subject.isExact())
      Values[Pattern.id()] = Subject;
    return Same;
  }
  if (Subject.isUnbound())
    return Answer::NotYet;
  const bool IsUnknown = Subject.is(Shape::Kind::Unknown);
  if (!IsUnknown && !Subject.hasFunctorOf(Pattern))
    return Answer::No;
  Answer All = IsUnknown ? Answer::Maybe : Answer::Yes;
  if (IsUnknown && Subject.value().range().Low > Pattern.size() && !Pattern.hasVariables() &&
      !Pattern.hasOperations())
    return Answer::No;
  for (size_t I = 0; All != Answer::No && I < Pattern.arity(); ++I) {
    const Shape Part = IsUnknown ? Shape::unknown(Subject.isGround()) : Subject.args()[I];
    All = std::min(All, match(Pattern.arg(I), Part, Values));
  }
  return All;
}

Answer ShapeEvaluator::holds(const Term &Guard, Shapes &Values) {
  const Scoped InGuard(IsInGuard, true);
  IsInDoubt = false;
  const Answer Holds = conjunct(Guard, Values);
  return IsInDoubt ? std::min(Holds, Answer::Maybe) : Holds;
}

Answer ShapeEvaluator::decide(const Term &Condition, Shapes &Values) {
  return nested(test(Condition, Values));
}

/// The guard goes on only if \p Condition holds.
Answer ShapeEvaluator::conjunct(const Term &Condition, Shapes &Values) {
  if (Condition.is(Op::And)) {
    Answer All = Answer::Yes;
    for (size_t I = 0; All != Answer::No && I < Condition.arity(); ++I)
      All = std::min(All, conjunct(Condition.arg(I), Values));
    return All;
  }
  const Answer Holds = Condition.is(Op::Same) ? identity(Condition.arg(0), Condition.arg(1), Values)
                       : Condition.is(Op::Test) || Condition.is(Op::Foreign)
                           ? callProlog(Condition.arg(0), Values)
                           : test(Condition, Values);
  for (size_t Side = 0; Side < 2 && Holds == Answer::Maybe && Condition.is(OpClass::Comparison);
       ++Side) {
    const Term &Subject = Condition.arg(Side);
    if (!Subject.isVariable())
      continue;
    const Shape Own = value(Subject, Values);
    const Shape Other = value(Condition.arg(1 - Side), Values);
    const Op Code = Side == 0 ? Condition.op() : converse(Condition.op());
    if (Own.is(Shape::Kind::Integer) && Other.is(Shape::Kind::Integer) && !Own.isExact())
      Values[Subject.id()] = Shape::integer(Own.value().suchThat(Code, Other.value()));
  }
  return Holds == Answer::NotYet ? Answer::No : Holds;
}

/// It leaves the values as they are, but for those that a Prolog goal in a body computes.
Answer ShapeEvaluator::test(const Term &Condition, Shapes &Values) {
  Work.spend(cost::Step);
  if (!Condition.isOperation() || Condition.has(OpTrait::YieldsValue)) {
    const Shape Found = value(Condition, Values);
    if (!Found.isGround())
      doubt();
    return Found.is(Shape::Kind::Constant) ? answerOf(Found.leaf().isTrue()) : Answer::Maybe;
  }
  switch (classOf(Condition.op())) {
  case OpClass::Comparison:
    return compare(Condition, Values);
  case OpClass::TypeTest:
    return testType(Condition, Values);
  case OpClass::Same:
  case OpClass::Apart: {
    Shapes Own = Values;
    const Answer Same = identity(Condition.arg(0), Condition.arg(1), Own);
    return Condition.is(Op::Same) ? Same : opposite(Same);
  }
  case OpClass::Not:
    return opposite(test(Condition.arg(0), Values));
  case OpClass::And:
  case OpClass::Or: {
    const Answer Decisive = answerOf(Condition.is(Op::Or));
    Answer All = opposite(Decisive);
    for (const Term &Part : Condition.args()) {
      // What one operand of a Prolog conjunction binds, a later one may read.
      Meter::require(!Source.dialect().OperandsAreUntyped || !hasUnset(Part, Values));
      const Answer Own = nested(test(Part, Values));
      if (Own == Decisive)
        return Own;
      All = Own == Answer::Maybe ? Own : All;
    }
    return All;
  }
  case OpClass::Test:
  case OpClass::Foreign:
    return callProlog(Condition.arg(0), Values);
  case OpClass::Arithmetic:
  case OpClass::Ite:
  case OpClass::Call:
  case OpClass::If:
  case OpClass::Effect:
    break;
  }
  throw Stop();
}

Answer ShapeEvaluator::identity(const Term &Left, const Term &Right, Shapes &Values) {
  const bool Flipped = hasUnset(Left, Values);
  Meter::require(!Flipped || !hasUnset(Right, Values));
  return match(Flipped ? Left : Right, value(Flipped ? Right : Left, Values), Values);
}

Answer ShapeEvaluator::compare(const Term &Condition, Shapes &Values) {
  const Op Code = Condition.op();
  const Shape A = value(Condition.arg(0), Values);
  const Shape B = value(Condition.arg(1), Values);
  if (A.is(Shape::Kind::Integer) && B.is(Shape::Kind::Integer))
    return answerOf(
        (A.isSameNode(B) ? Trend::line(0) : A.value() - B.value()).comparesWithZero(Code));

  const Term X = A.sample();
  const Term Y = B.sample();
  const bool AreConstants = A.isExact() && B.isExact() && X.isLiteral() && Y.isLiteral();
  if (Source.dialect().OperandsAreUntyped) {
    const std::optional<int> Order =
        AreConstants && Type::number().includes(X.domain()) && Type::number().includes(Y.domain())
            ? prolog::compareNumbers(X, Y)
            : std::nullopt;
    Meter::require(Order.has_value());
    return answerOf(compareValues(Code, *Order, 0));
  }

  const Type &Domain = Condition.domain();
  Meter::require(!Domain.is(TypeKind::Opaque) || isEquality(Code));
  if (Domain.is(TypeKind::Integer) || !A.isGround() || !B.isGround()) {
    doubt();
    return Answer::Maybe;
  }
  if (!AreConstants)
    return Answer::Maybe;
  if (Domain.is(TypeKind::Float))
    return answerOf(compareValues(Code, X.floatValue(), Y.floatValue()));
  if (Domain.is(TypeKind::Bool))
    return answerOf(compareValues(Code, X.intValue(), Y.intValue()));
  return answerOf(compareValues(Code, X.name().str(), Y.name().str()));
}

Answer ShapeEvaluator::testType(const Term &Condition, Shapes &Values) {
  const Shape Subject = value(Condition.arg(0), Values);
  if (Subject.isUnbound())
    return Answer::NotYet;
  const auto UnlessUnknown = [&](bool Holds) {
    return Subject.is(Shape::Kind::Unknown) ? Answer::Maybe : answerOf(Holds);
  };
  const bool IsInteger = Subject.is(Shape::Kind::Integer);
  switch (static_cast<TypeTestOp>(Condition.op())) {
  case TypeTestOp::IsNonvar:
    return Subject.isGround() ? Answer::Yes : UnlessUnknown(true);
  case TypeTestOp::IsGround:
    return Subject.isGround() ? Answer::Yes : Answer::Maybe;
  case TypeTestOp::IsInteger:
    return UnlessUnknown(IsInteger);
  case TypeTestOp::IsNumber:
    return UnlessUnknown(IsInteger || (Subject.is(Shape::Kind::Constant) &&
                                       Subject.leaf().domain().is(TypeKind::Float)));
  case TypeTestOp::IsAtom:
    return UnlessUnknown(Subject.is(Shape::Kind::Compound) && Subject.args().empty() &&
                         Subject.functor() != "[]");
  }
  wrongOpClass();
}

/// The Prolog tests that bind nothing and never raise an error, whatever their operands.
std::optional<Answer> ShapeEvaluator::testTerms(const Term &Goal, Shapes &Values) {
  if (!Goal.isCompound() || Goal.arity() == 0 || hasUnset(Goal, Values))
    return std::nullopt;
  const std::string &Functor = Goal.name().str();
  if (Goal.arity() == 1 && (Functor == "var" || Functor == "nonvar")) {
    const Answer IsBound = testType(Term::operation(Op::IsNonvar, Goal.args()), Values);
    const Answer Now = IsBound == Answer::NotYet ? Answer::No : IsBound;
    return Functor == "var" ? opposite(Now) : Now;
  }
  for (const OpInfo &Info : OpInfo::All) {
    if (Goal.arity() != 2 || !isComparison(Info.Code) || Info.PrologOnTerms != Functor)
      continue;
    const Shape A = value(Goal.arg(0), Values);
    const Shape B = value(Goal.arg(1), Values);
    if (A.is(Shape::Kind::Integer) && B.is(Shape::Kind::Integer) && !A.isSameNode(B))
      return answerOf((A.value() - B.value()).comparesWithZero(Info.Code));
    if (isEquality(Info.Code)) {
      const Answer Same = identical(A, B);
      const Answer Now = Same == Answer::NotYet ? Answer::No : Same;
      return Info.Code == Op::Eq ? Now : opposite(Now);
    }
    // The order of variables is that of their ages, which shapes do not hold.
    if (!A.isExact() || !B.isExact() || !A.isGround() || !B.isGround())
      return Answer::Maybe;
  }
  return std::nullopt;
}

/// Any other goal is run, which needs operands that are ground and the same in every round.
Answer ShapeEvaluator::callProlog(const Term &Goal, Shapes &Values) {
  // Since no goal fails, no choice point matters.
  if (!IsInGuard && Goal == Term::compound("!"))
    return Answer::Yes;
  const std::optional<GuardCall> Guarded = GuardCall::from(Goal);
  const Term &Plain = Guarded ? Guarded->Goal : Goal;
  if (const std::optional<Answer> Known = testTerms(Plain, Values))
    return *Known;

  const Term Called = mapVariables(Plain, [&](const Term &V) {
    if (!Values[V.id()])
      return Term::variable(V.id(), V.name());
    const Shape Given = value(V, Values);
    Meter::require(Given.isExact() && Given.isGround());
    return Given.sample();
  });
  // A guard that fails after a cut does more than fail.
  Meter::require(Source.FrontEnd.Evaluator && !anySubterm(Plain, [](const Term &T) {
                   return T.isCompound() && T.name() == "!";
                 }));
  const SourceEvaluator::Solution Found =
      Source.FrontEnd.Evaluator->solve(Called, IsInGuard, static_cast<VarId>(Values.size()));
  constexpr uint64_t SolveCost = 100;
  Work.spend(SolveCost + 4 * Found.Work);
  Meter::require(Found.Result != SourceEvaluator::Outcome::Unknown && Found.Atoms.empty());
  for (const Term &Equation : Found.Equations) {
    Meter::require(!Equation.arg(1).hasVariables());
    Values[Equation.arg(0).id()] = Shape::of(Equation.arg(1));
  }
  return answerOf(Found.Result == SourceEvaluator::Outcome::Holds);
}

} // namespace chrconf::machine
