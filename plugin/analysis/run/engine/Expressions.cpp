#include "analysis/run/engine/Expressions.h"

#include "ir/Arithmetic.h"
#include "theory/Budget.h"
#include "theory/Fold.h"

#include <algorithm>
#include <cctype>

namespace chrconf::engine {

using machine::cost::NewTerm;

/// The literal of an unresolved constant has this in its type's `Bits`, which are otherwise 0.
static constexpr uint8_t UnresolvedMark = 1;

bool isUnresolvedConstant(const Term &Value) {
  return Value.domain().is(TypeKind::Opaque) && Value.domain().Bits == UnresolvedMark;
}

/// A literal for a constant that the front end could not tell from all others. Null pointers and
/// the addresses of whole objects are told apart by their spelling.
static Term literalFor(const Term &Constant) {
  const std::string &Text = Constant.name().str();
  const auto IsInName = [](unsigned char C) { return std::isalnum(C) != 0 || C == '_'; };
  const bool IsAddress =
      Text.starts_with('&') && std::all_of(Text.begin() + 1, Text.end(), IsInName);
  Type Ty = Constant.domain();
  Ty.Bits = IsAddress || Text == "nullptr" ? 0 : UnresolvedMark;
  return Term::opaque(Ty, Constant.name());
}

static Truth truthFrom(bool Holds) { return Holds ? Truth::Yes : Truth::No; }

static Truth negated(Truth Of) {
  return Of == Truth::Yes || Of == Truth::No ? truthFrom(Of == Truth::No) : Of;
}

void Expressions::stop(Run::Ending How, const Term &Operation, Terms Args) {
  M.stop(How, Operation.withArgs(std::move(Args)));
}

Term Expressions::value(const Term &T) {
  M.work().spend();
  if (T.isVariable()) {
    if (Values == nullptr)
      return Variables.walk(T);
    Term &Known = (*Values)[T.id()];
    if (!Known)
      Known = Variables.fresh(T.type());
    return Variables.walk(Known);
  }
  if (T.isLiteral())
    return T.isSameNode(wildcard()) ? Variables.fresh() : T;
  if (T.isCompound()) {
    M.work().spend(NewTerm);
    Terms Args;
    for (const Term &Arg : T.args()) {
      const Term Part = value(Arg);
      if (!Part)
        return {};
      Args.push_back(Variables.operand(Part));
    }
    return T.withArgs(std::move(Args));
  }
  if (T.is(Op::Call))
    return call(T);
  if (T.is(Op::Ite)) {
    const Term Condition = truthValue(T.arg(0));
    return Condition ? value(T.arg(Condition.isTrue() ? 1 : 2)) : Term();
  }
  return T.is(OpClass::Arithmetic) ? compute(T) : truthValue(T);
}

/// The value of \p T, which must be a scalar.
Term Expressions::operand(const Term &T) {
  Term Found = value(T);
  if (!Found || Found.isLiteral())
    return Found;
  return without(Found.isVariable() ? Truth::Waits : Truth::Invalid);
}

Term Expressions::compute(const Term &T) {
  Terms Args;
  Args.reserve(T.arity());
  for (const Term &Arg : T.args())
    if (!Args.emplace_back(operand(Arg)))
      return {};
  const Term &Divisor = Args.back();
  if (T.has(OpTrait::Divides) && Divisor.intValue() == 0) // The bits of 0.0 are 0 too.
    return without(Truth::Undefined);
  Term Result = apply(T, std::move(Args));
  // An enumerator is printed by its name.
  const auto &Samples = Rules.source().FrontEnd.Samples;
  if (const Name Enum = T.domain().Spelling; !Enum.empty() && Samples.contains(Enum))
    for (const Term &Enumerator : Samples.at(Enum))
      if (Enumerator == Result)
        return Enumerator;
  return Result;
}

Term Expressions::apply(const Term &T, Terms Args) {
  M.work().spend(2 * NewTerm);
  Folded Result;
  if (T.domain().isOrderedOpaque())
    Result = {foldOrdered(T.op(), Args, Rules.source().FrontEnd.Evaluator.get())};
  else if (!Budget::withinSize([&] { Result = fold(T.op(), T.domain(), Args); }))
    stop(T.domain().Bits != 0 ? Run::Ending::Error : Run::Ending::Stuck, T, std::move(Args));
  if (!Result.Value)
    stop(Run::Ending::Stuck, T, std::move(Args));
  // The engine takes a remainder by -1 without dividing.
  if (!Result.Defined && (IsInFunction || !T.has(OpTrait::IntegersOnly)))
    stop(Run::Ending::Error, T, std::move(Args));
  return Result.Value;
}

Term Expressions::call(const Term &T) {
  Terms Args;
  for (const Term &Arg : T.args()) {
    const Term Given = value(Arg);
    if (!Given)
      return {};
    if (Args.emplace_back(Variables.resolve(Given)).hasVariables())
      return without(Truth::Waits);
  }
  // Within a translated function, a call stands for the paths that were not translated.
  if (const Term &Body = Rules.bodyOf(T.name()); Body && !IsInFunction) {
    Expressions Callee(Rules, M, Logic, &Args);
    Callee.IsInFunction = true;
    if (Term Result = Callee.value(Body))
      return Result;
    stop(Run::Ending::Stuck, T, std::move(Args));
  }

  constexpr uint64_t CallCost = 100;
  M.work().spend(CallCost);
  const auto &Evaluator = Rules.source().FrontEnd.Evaluator;
  // A function can see the sign of a zero, which a term does not hold.
  const auto IsZero = [](const Term &Arg) {
    return Arg.domain().is(TypeKind::Float) && Arg.floatValue() == 0;
  };
  if (Evaluator && std::none_of(Args.begin(), Args.end(), IsZero))
    if (Term Result = Evaluator->call(T.withArgs(Args)))
      return Result;
  if (Args.empty() && T.domain().is(TypeKind::Opaque) &&
      Rules.source().findFunction(T.name()) == nullptr)
    return literalFor(T);
  stop(Run::Ending::Stuck, T, std::move(Args));
}

Term Expressions::truthValue(const Term &Condition) {
  const Truth Holds = test(Condition);
  return Holds == Truth::Yes || Holds == Truth::No ? Term::boolean(Holds == Truth::Yes)
                                                   : without(Holds);
}

bool Expressions::holds(const Term &Guard) {
  if (Guard.is(Op::And))
    return std::all_of(Guard.args().begin(), Guard.args().end(),
                       [this](const Term &Part) { return holds(Part); });
  return (Guard.is(Op::Same) ? identity(Guard, /*Exact=*/false) : test(Guard)) == Truth::Yes;
}

Truth Expressions::test(const Term &Condition) {
  M.work().spend();
  if (!Condition.isOperation() || Condition.has(OpTrait::YieldsValue)) {
    const Term Found = operand(Condition);
    return Found ? truthFrom(Found.intValue() != 0) : Problem;
  }
  switch (classOf(Condition.op())) {
  case OpClass::Comparison:
    return compare(Condition);
  case OpClass::TypeTest:
    return testType(Condition);
  case OpClass::Same:
    return identity(Condition, /*Exact=*/true);
  case OpClass::Apart:
    return negated(identity(Condition, /*Exact=*/true));
  case OpClass::And:
    return junction(Condition, Truth::No);
  case OpClass::Or:
    return junction(Condition, Truth::Yes);
  case OpClass::Not:
    return negated(test(Condition.arg(0)));
  case OpClass::Arithmetic:
  case OpClass::Ite:
  case OpClass::Call:
  case OpClass::Test:
  case OpClass::Foreign:
  case OpClass::If:
  case OpClass::Effect:
    break;
  }
  M.stop(Run::Ending::Stuck,
         Values != nullptr ? Variables.instantiate(Condition, *Values) : Condition);
}

Truth Expressions::compare(const Term &Condition) {
  const Term Left = operand(Condition.arg(0));
  const Term Right = Left ? operand(Condition.arg(1)) : Term();
  if (!Right)
    return Problem;
  const Op Code = Condition.op();
  if (Condition.domain().is(TypeKind::Opaque) && isEquality(Code))
    return truthFrom(Variables.areIdentical(Left, Right) == (Code == Op::Eq));
  if (!Condition.domain().is(TypeKind::Integer))
    return truthFrom(apply(Condition, {Left, Right}).isTrue());
  if (!Left.domain().is(TypeKind::Integer) || !Right.domain().is(TypeKind::Integer))
    return Truth::Invalid;
  return truthFrom(compareValues(Code, Left.intValue(), Right.intValue()));
}

Truth Expressions::testType(const Term &Condition) {
  const Term Subject = value(Condition.arg(0));
  if (!Subject)
    return Problem;
  if (Subject.isVariable())
    return Truth::Waits;
  switch (static_cast<TypeTestOp>(Condition.op())) {
  case TypeTestOp::IsNonvar:
    return Truth::Yes;
  case TypeTestOp::IsGround:
    return Variables.firstVariableIn(Subject) == nullptr ? Truth::Yes : Truth::Waits;
  case TypeTestOp::IsInteger:
    return truthFrom(Subject.domain().is(TypeKind::Integer));
  case TypeTestOp::IsNumber:
    return truthFrom(Type::number().includes(Subject.domain()));
  case TypeTestOp::IsAtom:
    return truthFrom(Subject.isCompound() && Subject.arity() == 0 && Subject.name() != "[]");
  }
  wrongOpClass();
}

/// A later operand may decide while an earlier one waits, unless that may yet divide by zero.
Truth Expressions::junction(const Term &Condition, Truth Decisive) {
  const auto Divides = [](const Term &Operand) {
    return anySubterm(Operand, [](const Term &T) { return T.has(OpTrait::Divides); });
  };
  const Terms &Operands = Condition.args();
  Truth SoFar = negated(Decisive);
  for (auto Next = Operands.begin(); Next != Operands.end(); ++Next) {
    if (SoFar == Decisive || SoFar == Truth::Undefined ||
        (SoFar == Truth::Waits && std::any_of(Operands.begin(), Next, Divides)))
      break;
    const Truth Own = test(*Next);
    if (SoFar == negated(Decisive) || Own == Decisive || Own == Truth::Waits)
      SoFar = Own;
  }
  return SoFar;
}

bool Expressions::defines(const Term &Pattern) const {
  return anySubterm(Pattern, [this](const Term &T) {
    return T.isSameNode(wildcard()) || (T.isVariable() && Values != nullptr && !(*Values)[T.id()]);
  });
}

/// Unless \p Exact, it may give `No` for a condition that waits.
Truth Expressions::identity(const Term &Condition, bool Exact) {
  const bool Flipped = defines(Condition.arg(0));
  const Term &Pattern = Condition.arg(Flipped ? 0 : 1);
  const Term Subject = value(Condition.arg(Flipped ? 1 : 0));
  if (!Subject)
    return Problem;
  const Truth Matches = match(Pattern, Subject);
  if (Matches != Truth::No || !Exact)
    return Matches;
  const Term Whole = value(Pattern);
  if (!Whole)
    return Problem;
  return Logic.canUnify(Subject, Whole) ? Truth::Waits : Truth::No;
}

Truth Expressions::match(const Term &Pattern, const Term &Subject) {
  if (Pattern.isSameNode(wildcard()))
    return Truth::Yes;
  if (Pattern.isVariable() && Values != nullptr && !(*Values)[Pattern.id()]) {
    (*Values)[Pattern.id()] = Subject;
    return Truth::Yes;
  }
  if (!Pattern.isCompound()) {
    const Term Expected = value(Pattern);
    return Expected ? truthFrom(Variables.areIdentical(Expected, Subject)) : Problem;
  }
  const Term Top = Variables.walk(Subject);
  if (!Top.isCompound() || Symbol(Top) != Symbol(Pattern))
    return Truth::No;
  for (size_t I = 0; I < Pattern.arity(); ++I)
    if (const Truth Part = match(Pattern.arg(I), Top.arg(I)); Part != Truth::Yes)
      return Part;
  return Truth::Yes;
}

} // namespace chrconf::engine
