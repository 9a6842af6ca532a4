#include "cxx/program/RuleReader.h"

#include "cxx/functions/Fingerprint.h"
#include "cxx/values/Expressions.h"

#include <algorithm>
#include <bit>

using namespace clang;

namespace chrconf::cxx {

namespace {

struct Operator {
  NodeKind What;
  Op Code;
};

constexpr Operator Operators[] = {
    {NodeKind::add, Op::Add},         {NodeKind::subtract, Op::Sub},
    {NodeKind::multiply, Op::Mul},    {NodeKind::divide, Op::Div},
    {NodeKind::remainder, Op::Rem},   {NodeKind::modulo, Op::Mod},
    {NodeKind::minimum, Op::Min},     {NodeKind::maximum, Op::Max},
    {NodeKind::negate, Op::Neg},      {NodeKind::absolute, Op::Abs},
    {NodeKind::equal, Op::Eq},        {NodeKind::not_equal, Op::Ne},
    {NodeKind::less, Op::Lt},         {NodeKind::less_equal, Op::Le},
    {NodeKind::greater, Op::Gt},      {NodeKind::greater_equal, Op::Ge},
    {NodeKind::same, Op::Same},       {NodeKind::apart, Op::Apart},
    {NodeKind::logical_and, Op::And}, {NodeKind::logical_or, Op::Or},
    {NodeKind::logical_not, Op::Not},
};

constexpr std::optional<Op> operatorOf(NodeKind What) {
  for (const Operator &Row : Operators)
    if (Row.What == What)
      return Row.Code;
  return std::nullopt;
}

constexpr bool mapsEveryOperator() {
  for (unsigned Number = 0; Number != chr::layout::kind_limit; ++Number) {
    const auto What = static_cast<NodeKind>(Number);
    if (chr::layout::describe(What).is_operator != operatorOf(What).has_value())
      return false;
  }
  return true;
}
static_assert(mapsEveryOperator(), "an operator of the DSL has no row in Operators");
static_assert(std::all_of(std::begin(OpInfo::All), std::end(OpInfo::All),
                          [](const OpInfo &Info) {
                            return hasTrait(Info.Code, OpTrait::InDsl) ==
                                   std::any_of(
                                       std::begin(Operators), std::end(Operators),
                                       [&](const Operator &Row) { return Row.Code == Info.Code; });
                          }),
              "the rows of Operators are not the operators that have the trait InDsl");

/// \p Value as an operand of an operation in \p Domain.
Term asOperand(const Term &Value, const Type &Domain) {
  const Type From = Value.type();
  if (From == Domain || (!From.isScalar() && Domain == termInteger()))
    return Value;
  requireWellFormed(isNumeric(Domain) && !Value.isCompound() &&
                    (isNumeric(From) || From.is(TypeKind::Bool) || !From.isScalar()));
  return convert(Value, Domain);
}

/// \p Value as data of the type \p To. A variable that fits stays as it is, since it may be
/// unbound.
Term asData(const Term &Value, const Type &To) {
  const Type From = Value.type();
  if (!From.isScalar())
    return To.isScalar() ? Term::operation(Op::Cast, To, {Value}) : Value;
  const Type Target = To.isScalar() ? To : termInteger();
  return !Value.isLiteral() && keepsValues(From, Target) ? Value : asOperand(Value, Target);
}

} // namespace

void RuleReader::start(const Node &Root) {
  if (Root.Size > limits::RuleNodes)
    throw Unreadable{"it has more than " + std::to_string(limits::RuleNodes) + " terms"};
  Variables.clear();
  Tests.clear();
  NextVariable = 0;
}

Rule RuleReader::read(const Node &Root) {
  start(Root);
  Rule Out{.Label = Root.Text};
  const auto Sections = Root.children();
  for (const NodeKind What : {NodeKind::kept, NodeKind::removed, NodeKind::guard, NodeKind::body,
                              NodeKind::inductive, NodeKind::coinductive})
    for (const Node *Section : Sections)
      if (Section->What == What)
        readPart(*Section, Out);
  requireWellFormed(!Out.Kept.empty() || !Out.Removed.empty());
  if (Out.Kept.size() + Out.Removed.size() > limits::Heads)
    throw Unreadable{"it has more than " + std::to_string(limits::Heads) + " heads"};
  for (const Term &Test : Tests)
    Out.Guard = both(Out.Guard, Test);
  sampleThresholds(Out.Guard);
  return Out;
}

Example RuleReader::readExample(const Node &Root) {
  start(Root);
  const auto Sections = Root.children();
  requireWellFormed(Sections.size() == 3);
  // A query starts with all its variables unbound, also those that an equation defines.
  const auto Unbound = [](const Term &V) { return Term::variable(V.id(), V.name(), V.type()); };
  const auto GoalsOf = [&](const Node &Section) {
    Terms Goals;
    for (const Node *Item : Section.children()) {
      const Term Goal = goal(*Item);
      requireWellFormed(Goal.isCompound() || Goal.is(Op::Same) || Goal.isFalse());
      Goals.push_back(mapVariables(Goal, Unbound));
    }
    return Goals;
  };
  return {.Query = GoalsOf(*Sections[1]), .Expected = GoalsOf(*Sections[2])};
}

void RuleReader::readPart(const Node &Section, Rule &Out) {
  if (Section.What == NodeKind::inductive || Section.What == NodeKind::coinductive)
    Out.Hint = Section.What == NodeKind::inductive ? Part::Inductive : Part::Coinductive;
  for (const Node *Item : Section.children()) {
    if (Section.What == NodeKind::guard)
      Tests.push_back(condition(*Item));
    else if (Section.What == NodeKind::body)
      Out.Body.push_back(goal(*Item));
    else
      (Section.What == NodeKind::kept ? Out.Kept : Out.Removed).push_back(head(*Item));
  }
}

Term RuleReader::head(const Node &Atom) { return withoutOperations(atom(Atom)); }

/// A head can match only literals. Any other constant in \p Pattern is replaced by a new variable,
/// which the guard compares with it.
Term RuleReader::withoutOperations(const Term &Pattern) {
  if (!Pattern.hasOperations())
    return Pattern;
  requireWellFormed(Pattern.isCompound());
  const Constraint *Declaration = Into.findConstraint(Pattern);
  Terms Args = Pattern.args();
  for (size_t I = 0; I < Args.size(); ++I) {
    if (!Args[I].hasOperations())
      continue;
    requireWellFormed(!Args[I].hasVariables() && Args[I].isOperation());
    const Term StandIn =
        Term::variable(NextVariable++, "_", Args[I].type(), Declaration->Parameters[I].Ground);
    Tests.push_back(Term::operation(Op::Same, {StandIn, Args[I]}));
    Args[I] = StandIn;
  }
  return Pattern.withArgs(std::move(Args));
}

Term RuleReader::goal(const Node &Goal) {
  switch (Goal.What) {
  case NodeKind::atom:
    return atom(Goal);
  case NodeKind::effect:
    UserFunctions.addEffect(symbolOf(Goal));
    return Term::operation(Op::Effect, Type::term(), arguments(Goal), symbolOf(Goal).Text);
  case NodeKind::fail:
    return Term::boolean(false);
  default:
    return condition(Goal);
  }
}

Term RuleReader::atom(const Node &Atom) {
  requireWellFormed(Atom.What == NodeKind::atom);
  const Symbol &Applied = symbolOf(Atom);
  Term Read = Term::compound(Applied.Text, arguments(Atom));
  if (Constraints.insert(&Applied).second && Into.findConstraint(Read) == nullptr) {
    Into.Constraints.push_back({Applied.Text, Applied.Parameters});
    for (const Parameter &Taken : Applied.Parameters)
      use(Taken.Ty);
  }
  return Read;
}

Terms RuleReader::arguments(const Node &Application) {
  const std::vector<Parameter> &Parameters = symbolOf(Application).Parameters;
  const auto Children = Application.children();
  const bool OfFunctor = Application.What == NodeKind::compound;
  requireWellFormed(OfFunctor || Children.size() == Parameters.size());
  Terms Args;
  for (size_t I = 0; I < Children.size(); ++I)
    Args.push_back(asData(value(*Children[I]), OfFunctor ? Type::term() : Parameters[I].Ty));
  return Args;
}

Term RuleReader::condition(const Node &Condition) {
  Term Read = value(Condition);
  requireWellFormed(Read.type().is(TypeKind::Bool));
  return Read;
}

Term RuleReader::value(const Node &Value) {
  switch (Value.What) {
  case NodeKind::variable:
    return variable(Value);
  case NodeKind::integer:
  case NodeKind::floating:
  case NodeKind::string:
  case NodeKind::object:
    return constant(Value);
  case NodeKind::compound:
    return Term::compound(symbolOf(Value).Text, arguments(Value));
  case NodeKind::call:
    return call(Value);
  default:
    return operation(Value);
  }
}

Term RuleReader::variable(const Node &Variable) {
  Term &Known = Variables[Variable.Bits];
  if (!Known)
    Known = Term::variable(NextVariable++, symbolOf(Variable).Text,
                           Symbols.type(Variable.ValueType), Variable.Ground);
  return Known;
}

Term RuleReader::constant(const Node &Constant) {
  const Type Ty = Symbols.type(Constant.ValueType);
  use(Ty);
  if (Constant.What == NodeKind::string)
    return Term::string(Constant.Text);
  if (Constant.What == NodeKind::floating)
    return Term::floating(std::bit_cast<double>(Constant.Bits), Ty);
  if (Constant.What == NodeKind::object) {
    requireWellFormed(Constant.Object != nullptr);
    if (!Ty.is(TypeKind::Opaque))
      throw Unreadable{"a constant string is not a string literal or a std::string_view"};
    Term Read = Symbols.Values.constant(*Constant.Object, Ty);
    UserFunctions.dependOn(Read.name().str() + fingerprint(*Constant.Object, Symbols.Context));
    return Read;
  }
  const Int Number = Ty.Signed ? Int{static_cast<int64_t>(Constant.Bits)} : Int{Constant.Bits};
  if (Ty.is(TypeKind::Bool))
    return Term::boolean(Number != 0);
  requireWellFormed(Ty.is(TypeKind::Integer));
  if (!Ty.fits(Number))
    throw Unreadable{toString(Number) + " is not a value of '" + Ty.Spelling.str() + "'"};
  return Ty.Spelling.empty() ? Term::integer(Number, Ty) : Symbols.Types.enumValue(Ty, Number);
}

Term RuleReader::call(const Node &Call) {
  const Symbol &Callee = symbolOf(Call);
  const Type Result = Symbols.type(Call.ValueType);
  const UserFunction &Known = Symbols.function(Callee, Result);
  Terms Args = arguments(Call);
  // A call waits until its argument is ground, so it equals the theory's `IsInteger` only for an
  // argument that is always ground.
  if (Known.testsForInteger() && Args[0].isGround() && !Args[0].hasOperations())
    return Term::operation(Op::IsInteger, std::move(Args));
  if (UserFunctions.add(Known)) {
    Into.Functions.push_back(Known.model());
    use(Result);
  }
  return Term::call(Callee.Text, Result, std::move(Args));
}

Term RuleReader::operation(const Node &Operation) {
  const std::optional<Op> Found = operatorOf(Operation.What);
  requireWellFormed(Found.has_value());
  const Op Code = *Found;
  const auto Children = Operation.children();
  // The DSL's `&&` and `||` are binary.
  requireWellFormed(Children.size() ==
                    (infoOf(Code).Arity == OpInfo::AnyArity ? 2U : infoOf(Code).Arity));
  if (Code == Op::Not)
    return negation(condition(*Children[0]));
  if (Code == Op::And || Code == Op::Or) {
    const Term Left = condition(*Children[0]);
    return junction(Code, Left, condition(*Children[1]));
  }

  const Type Domain = Symbols.type(Operation.ValueType);
  const bool OnData = Code == Op::Same || Code == Op::Apart;
  Terms Args;
  for (const Node *Child : Children)
    Args.push_back((OnData ? asData : asOperand)(value(*Child), Domain));
  if (OnData)
    return Term::operation(Code, std::move(Args));
  const bool Equates = isEquality(Code);
  if (!Equates && Symbols.Types.overloads(
                      Domain, {OO_Less, OO_LessEqual, OO_Greater, OO_GreaterEqual, OO_Spaceship}))
    throw Unreadable{"the enum '" + Domain.Spelling.str() + "' has an order of its own"};
  // The theory assumes that `==` on an opaque type is reflexive. For `long double` it is not,
  // because of NaN.
  if (Equates && Domain.is(TypeKind::Opaque) && Symbols.Types.source(Domain)->isFloatingType()) {
    const Term IsNaN = Term::call("std::isnan", Type::boolean(), {Args[0]});
    const Term Equal = both(negation(IsNaN), Term::operation(Op::Eq, Domain, std::move(Args)));
    return Code == Op::Eq ? Equal : negation(Equal);
  }
  if ((isOrdering(Code) || Code == Op::Min || Code == Op::Max) && Domain.is(TypeKind::Opaque) &&
      Symbols.Values.isTotallyOrdered(Symbols.Types.source(Domain)))
    return Term::operation(Code, Type::ordered(Domain.Spelling), std::move(Args));
  return Term::operation(Code, Domain, std::move(Args));
}

const Symbol &RuleReader::symbolOf(const Node &Named) {
  return **Used.insert(&Symbols.symbol(Named.Symbol)).first;
}

/// Adds samples of users' types whose members are near the constants of \p Guard. The theory's
/// solver cannot construct values of such types itself.
void RuleReader::sampleThresholds(const Term &Guard) {
  constexpr size_t MaxConstants = 6;
  constexpr size_t MaxSamples = 24;
  Terms Constants;
  std::vector<Type> Inspected;
  const auto NoteConstant = [&](const Term &T) {
    if (T.isLiteral() && (isNumeric(T.type()) || T.type().is(TypeKind::String)) &&
        Constants.size() < MaxConstants && !llvm::is_contained(Constants, T))
      Constants.push_back(T);
  };
  forEachSubterm(Guard, [&](const Term &T) {
    NoteConstant(T);
    const Function *Callee = T.is(Op::Call) ? Into.findFunction(T.name()) : nullptr;
    for (size_t I = 0; Callee != nullptr && I < T.arity(); ++I) {
      if (!T.arg(I).type().is(TypeKind::Opaque))
        continue;
      if (!llvm::is_contained(Inspected, T.arg(I).type()))
        Inspected.push_back(T.arg(I).type());
      if (Callee->Body)
        forEachSubterm(Callee->Body, NoteConstant);
    }
  });
  for (const Type &Ty : Inspected) {
    use(Ty);
    Terms &Samples = Into.FrontEnd.Samples[Ty.Spelling];
    for (const Term &Near :
         Samples.size() < MaxSamples ? Symbols.Values.samplesNear(Ty, Constants) : Terms())
      if (!llvm::is_contained(Samples, Near))
        Samples.push_back(Near);
  }
}

void RuleReader::use(const Type &Ty) {
  if (Ty.Spelling.empty() || Into.FrontEnd.Samples.contains(Ty.Spelling))
    return;
  const bool IsEnum = Ty.is(TypeKind::Integer);
  Into.FrontEnd.Samples[Ty.Spelling] =
      IsEnum ? Symbols.Types.enumSamples(Ty) : Symbols.Values.samples(Ty);
  if (!IsEnum)
    UserFunctions.dependOn(Symbols.Values.digest(Ty));
}

} // namespace chrconf::cxx
