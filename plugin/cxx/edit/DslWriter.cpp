#include "cxx/edit/DslWriter.h"

#include "cxx/values/Expressions.h"
#include "ir/Print.h"

#include <cmath>

namespace chrconf::cxx {

namespace {

bool isPlainInteger(const Type &Ty) { return Ty.is(TypeKind::Integer) && Ty.Spelling.empty(); }
bool isPlainNumber(const Type &Ty) { return isPlainInteger(Ty) || Ty.is(TypeKind::Float); }

bool fitsInTerm(const Type &Ty) {
  return !Ty.isScalar() || (isPlainInteger(Ty) && keepsValues(Ty, termInteger()));
}

/// \p Value without the conversion to \p To, which the DSL makes by itself.
Term beforeCast(const Term &Value, const Type &To) {
  return Value.is(Op::Cast) && Value.domain() == To ? Value.arg(0) : Value;
}

unsigned occurrences(VarId Id, const Rule &In) {
  unsigned Count = 0;
  for (const Terms &Section : {In.heads(), Terms{In.Guard}, In.Body})
    for (const Term &Root : Section)
      forEachSubterm(Root, [&](const Term &T) { Count += T.isVariable() && T.id() == Id ? 1 : 0; });
  return Count;
}

} // namespace

void DslWriter::require(bool Holds) {
  if (!Holds)
    throw Unwritable();
}

Name DslWriter::named(const std::string &Spelling, Name Guess) const {
  require(!Spelling.empty() || (ForNote && !Guess.empty()));
  return Spelling.empty() ? Guess : Name(Spelling);
}

std::optional<Rule> DslWriter::spell(const Rule &Added, const Rule *Target) try {
  ForNote = true;
  Rule Out =
      Target != nullptr ? Rule{.Guard = additionalGuard(Added.Guard, *Target)} : rewrite(Added);
  return Out;
} catch (const Unwritable &) {
  return std::nullopt;
}

Term DslWriter::additionalGuard(const Term &Guard, const Rule &Target) {
  Terms Known = variablesOf(Target.heads());
  collectVariables(Target.Guard, Known);
  for (const Term &V : Known)
    if (V.name() != "_")
      Variables[V.id()] =
          Term::variable(V.id(), Speller.variable(V.name()), V.type(), V.isGround());
  return condition(Guard);
}

std::string DslWriter::guard(const Term &Guard, const Rule &Target) try {
  return Printer().guard(additionalGuard(Guard, Target));
} catch (const Unwritable &) {
  return "";
}

std::string DslWriter::rule(const Rule &Added) try {
  return Printer().rule(rewrite(Added));
} catch (const Unwritable &) {
  return "";
}

std::string DslWriter::invariant(const Invariant &Added) try {
  const Rule Written = rewrite({.Kept = Added.Atoms, .Guard = Added.Guard});
  return Printer().invariant({{}, Written.Kept, Written.Guard});
} catch (const Unwritable &) {
  return "";
}

Rule DslWriter::rewrite(const Rule &Added) {
  require(!Added.heads().empty());
  const auto DeclareIn = [&](const Term &Atom) {
    const Symbol *Applied = Atom.isCompound() ? Speller.find("constraint", Atom) : nullptr;
    require(Applied != nullptr);
    for (size_t I = 0; I < Atom.arity(); ++I)
      declare(Atom.arg(I), InBody ? Parameter{Applied->Parameters[I].Ty} : Applied->Parameters[I],
              Added);
  };
  for (const Term &Head : Added.heads()) {
    require(!Head.hasOperations());
    DeclareIn(Head);
  }
  Rule Out = Added;
  for (Terms *Heads : {&Out.Kept, &Out.Removed})
    for (Term &Head : *Heads)
      Head = apply("constraint", Head);
  Out.Guard = condition(Added.Guard);

  InBody = true;
  for (const Term &Goal : Added.Body)
    if (Goal.isCompound())
      DeclareIn(Goal);
  for (const Term &V : variablesOf(Added.Body))
    declare(V, {}, Added);
  for (Term &Goal : Out.Body)
    Goal = goal(Goal);
  return Out;
}

/// Gives each variable in \p Pattern a unique name, and the type of the parameter \p Param.
void DslWriter::declare(const Term &Pattern, const Parameter &Param, const Rule &Added) {
  if (Pattern.isCompound())
    for (const Term &Arg : Pattern.args())
      declare(Arg, {Type::term(), Param.Ground}, Added);
  if (!Pattern.isVariable())
    return;
  Term &Known = Variables[Pattern.id()];
  if (Known && !InBody) {
    const bool Narrows = !Known.type().isScalar();
    require(Known.type() == Param.Ty || (fitsInTerm(Known.type()) && fitsInTerm(Param.Ty) &&
                                         (Narrows || !Param.Ty.isScalar())));
    Known = Term::variable(Pattern.id(), Known.name(), Narrows ? Param.Ty : Known.type(),
                           Known.isGround() || Param.Ground);
  }
  if (Known)
    return;
  const bool IsAnonymous = Pattern.name().empty() || Pattern.name() == "_";
  const bool IsSingle = occurrences(Pattern.id(), Added) == 1;
  std::string Text = !IsAnonymous ? Pattern.name().str() : IsSingle ? "_" : "V";
  const auto IsNameUsed = [&](const auto &Entry) {
    return Entry.second && Entry.second.name() == Name(Speller.variable(Text));
  };
  while (Text != "_" && llvm::any_of(Variables, IsNameUsed))
    Text += '2';
  Known = Term::variable(Pattern.id(), Speller.variable(Text), Param.Ty, Param.Ground);
  if (InBody)
    Locals.insert(Pattern.id());
}

Term DslWriter::apply(llvm::StringRef Kind, const Term &Application) {
  const Symbol *Applied = Kind != "functor" ? Speller.find(Kind, Application) : nullptr;
  const Name Spelling =
      named(Speller.symbol(Kind, Application), Applied != nullptr ? Applied->Text : Name());
  Terms Args;
  for (size_t I = 0; I < Application.arity(); ++I) {
    Parameter Param = Applied != nullptr ? Applied->Parameters[I] : Parameter();
    Param.Ground |= Kind == "function" && InBody;
    Args.push_back(argument(Application.arg(I), Param));
  }
  return Kind == "function" ? Term::call(Spelling, Application.type(), std::move(Args))
                            : Term::compound(Spelling, std::move(Args));
}

Term DslWriter::argument(const Term &Value, const Parameter &Param) {
  const Type To = Param.Ty.isScalar() ? Param.Ty : termInteger();
  if (Value.isLiteral())
    return literal(Value, To);
  Term Written = value(beforeCast(Value, To));
  const Type From = Written.type();
  const bool Converts = Written.isGround() && Value.is(Op::Cast) && !Written.isCompound() &&
                        isPlainNumber(To) && (isPlainInteger(From) || From.Kind == To.Kind);
  require(From == Param.Ty || Converts ||
          (From.isScalar() && fitsInTerm(From) && fitsInTerm(To) && keepsValues(From, To)));
  require(Written.isGround() || !Param.Ground || !InBody);
  return Written;
}

Term DslWriter::goal(const Term &Goal) {
  if (Goal.isCompound())
    return apply("constraint", Goal);
  // The DSL would take the first equation of a local for its definition, and type it by that.
  for (const Term &Side : Goal.args())
    require(!Side.isVariable() || !Locals.contains(Side.id()));
  return Goal.isFalse() ? Goal : condition(Goal);
}

Term DslWriter::condition(const Term &Condition) {
  require(Condition.type().is(TypeKind::Bool));
  return value(Condition);
}

Term DslWriter::value(const Term &Value) {
  if (Value.isVariable()) {
    const auto Known = Variables.find(Value.id());
    require(Known != Variables.end());
    return Known->second;
  }
  if (Value.isLiteral())
    return literal(Value, Value.type());
  if (Value.isCompound())
    return apply("functor", Value);
  switch (classOf(Value.op())) {
  case OpClass::Call:
    return apply("function", Value);
  case OpClass::And:
  case OpClass::Or:
  case OpClass::Not: {
    Terms Args;
    for (const Term &Arg : Value.args())
      Args.push_back(condition(Arg));
    return Value.withArgs(std::move(Args));
  }
  case OpClass::Same:
  case OpClass::Apart:
    return equation(Value);
  case OpClass::Arithmetic:
  case OpClass::Comparison:
    require(Value.has(OpTrait::InDsl));
    return compute(Value);
  case OpClass::Ite:
  case OpClass::TypeTest:
  case OpClass::Test:
  case OpClass::Foreign:
  case OpClass::If:
  case OpClass::Effect:
    break;
  }
  require(false);
  return {};
}

/// \p Value as a constant that converts to \p Ty. An integer is an `int` if it can be.
Term DslWriter::literal(const Term &Value, const Type &Ty) {
  const TypeKind Kind = Value.type().Kind;
  require(Kind == Ty.Kind && (ForNote || Kind != TypeKind::Opaque));
  if (Kind == TypeKind::Float)
    require(std::isfinite(Value.floatValue()));
  if (Kind != TypeKind::Integer)
    return Value;
  const Int Number = Value.intValue();
  if (!Ty.Spelling.empty())
    return Term::integer(Number, Ty, named(Speller.enumerator(Ty, Number), Value.name()));
  const Int Magnitude = Number < 0 ? -Number : Number;
  require(Ty.fits(Number) && termInteger().fits(Magnitude));
  return Term::integer(Number, Type::integer(Type::integer(32).fits(Magnitude) ? 32 : 64));
}

Term DslWriter::equation(const Term &Equation) {
  const size_t First = Equation.arg(0).isLiteral() ? 1 : 0;
  const Term &Other = Equation.arg(1 - First);
  require(!Equation.arg(First).isLiteral());
  const Term Left = value(Equation.arg(First));
  const Term Right = Other.isLiteral() ? argument(Other, {Left.type()}) : value(Other);
  // Between two floats, `==` in a guard differs from identity at NaN.
  require(Other.isLiteral() || !Left.type().is(TypeKind::Float) || InBody);
  require(Other.isLiteral() || Left.type() == Right.type() ||
          (fitsInTerm(Left.type()) && fitsInTerm(Right.type()) && Left.type().Signed &&
           Right.type().Signed));
  return Equation.withArgs({Left, Right});
}

Term DslWriter::compute(const Term &Operation) {
  const Type &Domain = Operation.domain();
  const bool Orders =
      isComparison(Operation.op()) || Operation.is(Op::Min) || Operation.is(Op::Max);
  const auto NoLiteral =
      llvm::find_if(Operation.args(), [](const Term &T) { return !T.isLiteral(); });
  require(NoLiteral != Operation.args().end() && !anySubterm(Operation, [this](const Term &T) {
            return T.isVariable() && Locals.contains(T.id());
          }));
  Terms Args;
  for (const Term &Arg : Operation.args())
    Args.push_back(Arg.isLiteral() ? Arg : value(beforeCast(Arg, Domain)));
  const Type Lead = Args[NoLiteral - Operation.args().begin()].type();
  // With an operand that is a term or may be unbound, `==` and `!=` would test identity.
  const auto TestsIdentity = [&](const Term &Arg) {
    return (Operation.is(Op::Eq) || Operation.is(Op::Ne)) && Arg.isVariable() &&
           !(Arg.isGround() && Arg.type().isScalar());
  };

  if (Lead.isScalar() && !isPlainNumber(Lead)) {
    require(Operation.is(Op::Ne) || llvm::none_of(Args, TestsIdentity));
    // Whether a user's type has the operator is not known here.
    require(Orders && (ForNote || !Lead.is(TypeKind::Opaque) || Operation.is(Op::Eq) ||
                       Operation.is(Op::Ne)));
    for (Term &Arg : Args) {
      Arg = Arg.isLiteral() ? literal(Arg, Lead) : Arg;
      require(Arg.type() == Lead);
    }
    return Term::operation(Operation.op(), Lead, std::move(Args));
  }

  Type Common = Type::integer(32);
  for (Term &Arg : Args) {
    Arg = Arg.isLiteral() ? literal(Arg, Domain) : Arg;
    // A suffix makes the DSL convert a signed operand, as a cast would.
    if (Arg.isLiteral() && isPlainInteger(Domain) && Domain.isUnsigned() && Domain.Bits >= 32 &&
        commonType(Arg.type(), Lead.isScalar() ? Lead : termInteger()) != Domain && Lead.Signed)
      Arg = Term::integer(Arg.intValue(), Domain,
                          toString(Arg.intValue()) + (Domain.Bits == 64 ? "ULL" : "U"));
    require(!Arg.isCompound() && (!Arg.type().isScalar() || isPlainNumber(Arg.type())));
    Common = commonType(Common, Arg.type().isScalar() ? Arg.type() : termInteger());
  }
  const auto IsExact = [&](const Term &Arg) {
    return Arg.isLiteral() ? Common.fits(Arg.intValue())
                           : keepsValues(Arg.type(), Common) &&
                                 (Domain.Bits == 0 || keepsValues(Arg.type(), Domain));
  };
  const bool Integers = Common.is(TypeKind::Integer) && Domain.is(TypeKind::Integer);
  require(Common == Domain || (Integers && Common.Signed && Domain.Signed) ||
          (Integers && Orders && llvm::all_of(Args, IsExact)));
  for (Term &Arg : Args)
    if (TestsIdentity(Arg))
      Arg = Term::operation(Op::Add, Common, {Arg, Term::integer(0, Type::integer(32))});
  return Term::operation(Operation.op(), Common, std::move(Args));
}

} // namespace chrconf::cxx
