#include "prolog/emit/PrologTests.h"

#include "ir/Print.h"
#include "ir/prolog/Functors.h"

#include <algorithm>

namespace chrconf::prolog {

static bool isNumeric(const Type &Ty) { return Type::number().includes(Ty); }

PrologTests::PrologTests(const Rule &Source, PrologFile &File) : File(File) {
  for (const Term &V : variablesOf(Source.heads())) {
    Known.Seen.insert(V.id());
    if (V.isGround())
      Known.Ground.insert(V.id());
  }
  for (const Terms &Part : {Source.heads(), Terms{Source.Guard}, Source.Body})
    for (const Term &V : variablesOf(Part))
      Next = std::max(Next, V.id() + 1);
  FirstTemporary = Next;
}

Term PrologTests::expand(const Term &Call) const {
  const Function *Callee = File.Source.findFunction(Call.name());
  if (Callee == nullptr || !Callee->Body ||
      anySubterm(Callee->Body, [](const Term &T) { return T.is(Op::Call); }))
    throw Unconvertible{"the function '" + Call.name().str() + "' has no Prolog form"};
  Term Body = mapVariables(Callee->Body, [&](const Term &V) { return Call.arg(V.id()); });
  if (Body.size() > limits::RuleNodes)
    throw Unconvertible{"the function '" + Call.name().str() + "' is too large to write in place"};
  return Body;
}

static Term wrapped(const Term &Value, const Type &Ty) {
  const Term Modulus = Term::integer(Int{1} << Ty.Bits);
  if (!Ty.Signed)
    return make("mod", {Value, Modulus});
  const Term Half = Term::integer(Int{1} << (Ty.Bits - 1U));
  return make("-", {make("mod", {make("+", {Value, Half}), Modulus}), Half});
}

Term PrologTests::cast(const Term &T, Terms &Out) {
  const Type From = T.arg(0).type();
  const Type &To = T.domain();
  Term Value = number(T.arg(0), To, Out);
  if (To.is(TypeKind::Float) != From.is(TypeKind::Float) && !To.is(TypeKind::Number))
    return make(To.is(TypeKind::Float) ? "float" : "truncate", {Value});
  if (!To.is(TypeKind::Integer) || To.Bits == 0 || From.is(TypeKind::Bool))
    return Value;
  const unsigned Bits = From.isScalar() ? From.Bits : 64;
  const bool Widens = From.Signed == To.Signed ? Bits <= To.Bits : To.Signed && Bits < To.Bits;
  return Widens ? Value : wrapped(Value, To);
}

Term PrologTests::number(const Term &T, const Type &Domain, Terms &Out) {
  if (T.type().is(TypeKind::Bool)) {
    if (T.isLiteral())
      return Term::integer(T.intValue());
    return choice(T, Out, [&](bool Holds, Terms &) { return Term::integer(Holds ? 1 : 0); });
  }
  if (T.isVariable() && Known.Checked.insert(T.id()).second) {
    const Type &Ty = T.type().isScalar() ? T.type() : Domain;
    const bool Integer = Ty.is(TypeKind::Integer) || (!T.type().isScalar() && Ty.Bits != 0);
    if (!isGround(T) || !T.type().isScalar())
      Out.push_back(make(Integer ? "integer" : "number", {T}));
    Known.Ground.insert(T.id());
  }
  if (T.isCompound())
    Out.push_back(make("fail"));
  if (!T.isOperation())
    return T.isCompound() ? Term::integer(0) : data(T, Out);
  if (T.type() == Type::floating(32))
    throw Unconvertible{"Prolog does not compute with 'float'; use 'double'"};
  if (T.is(Op::Call))
    return number(expand(T), Domain, Out);
  if (T.is(Op::Cast))
    return cast(T, Out);
  if (T.is(Op::Ite))
    return data(T, Out);

  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(number(Arg, T.domain(), Out));
  if (mayDivideByZero(T) && !Catching)
    Out.push_back(make("=\\=", {Args[1], Term::integer(0)}));
  const Term Value = make(std::string(spellingOf(T.op(), T.domain())), Args);
  return T.domain().isUnsigned() && T.has(OpTrait::Wraps) ? wrapped(Value, T.domain()) : Value;
}

template <typename Fn>
Term PrologTests::choice(const Term &Condition, Terms &Out, Fn Branch) {
  for (const Term &V : variablesOf({Condition}))
    if (Known.Seen.contains(V.id()) && Known.Ground.insert(V.id()).second)
      Out.push_back(make("ground", {V}));
  Term Result = temporary();
  const VariableSets Before = Known;
  Terms Alternatives;
  for (const bool Holds : {true, false}) {
    Terms Test;
    Terms Goals;
    test(Condition, Holds, Test);
    const Term Value = Branch(Holds, Goals);
    Goals.push_back(make("=", {Result, Value}));
    // The "else" branch repeats the test if that may divide by zero, since neither branch is taken
    // then.
    const bool Otherwise = !Holds && !anySubterm(Condition, mayDivideByZero);
    Alternatives.push_back(Otherwise ? join(",", Goals)
                                     : make("->", {join(",", Test), join(",", Goals)}));
    Known = Before;
  }
  Out.push_back(join(";", Alternatives));
  return Result;
}

Term PrologTests::data(const Term &T, Terms &Out) {
  if (T.isLiteral() && T.type().is(TypeKind::Bool))
    return make(T.isTrue() ? "true" : "false");
  if (T.isLiteral() && T.type().is(TypeKind::Opaque))
    return make(T.name());
  if (T.isLiteral() || T.isVariable())
    return isFloat(T) ? Term::floating(T.floatValue()) : T;
  if (T.isCompound()) {
    Terms Args;
    for (const Term &Arg : T.args())
      Args.push_back(data(Arg, Out));
    return T.withArgs(std::move(Args));
  }
  if (T.is(Op::Call))
    return data(expand(T), Out);
  if (T.is(Op::Ite))
    return choice(T.arg(0), Out,
                  [&](bool Holds, Terms &Goals) { return data(T.arg(Holds ? 1 : 2), Goals); });
  if (T.type().is(TypeKind::Bool))
    return choice(T, Out, [](bool Holds, Terms &) { return make(Holds ? "true" : "false"); });
  if ((T.is(Op::Min) || T.is(Op::Max)) && !isNumeric(T.domain()))
    return data(
        Term::operation(Op::Ite, T.domain(),
                        {Term::operation(T.is(Op::Min) ? Op::Le : Op::Ge, T.domain(), T.args()),
                         T.arg(0), T.arg(1)}),
        Out);
  if (!isNumeric(T.domain()))
    return data(T.arg(0), Out);
  Term Value = number(T, T.domain(), Out);
  if (Value.arity() == 0)
    return Value;
  Term Result = temporary();
  Out.push_back(make("is", {Result, Value}));
  return Result;
}

void PrologTests::match(const Term &Subject, const Term &Pattern, Terms &Out) {
  if (!hasNew(Pattern)) {
    Out.push_back(make("==", {Subject, data(Pattern, Out)}));
  } else if (Pattern.isVariable()) {
    assign(Pattern, Subject, Out);
    Known.Seen.insert(Pattern.id());
  } else {
    Terms Parts;
    std::vector<size_t> Later;
    for (const Term &Arg : Pattern.args()) {
      const bool IsNew = Arg.isVariable() && Known.Seen.insert(Arg.id()).second;
      if (!IsNew)
        Later.push_back(Parts.size());
      Parts.push_back(IsNew ? Arg : temporary());
    }
    Out.push_back(make("nonvar", {Subject}));
    Out.push_back(make("=", {Subject, Pattern.withArgs(Parts)}));
    for (const size_t I : Later)
      match(Parts[I], Pattern.arg(I), Out);
  }
}

void PrologTests::assign(const Term &Target, const Term &Value, Terms &Out) const {
  if (!Out.empty() && is(Out.back(), "is", 2) && Out.back().arg(0) == Value &&
      Value.id() >= FirstTemporary)
    Out.back() = make("is", {Target, Out.back().arg(1)});
  else
    Out.push_back(make("=", {Target, Value}));
}

void PrologTests::equation(const Term &T, bool Same, Terms &Out) {
  const size_t Side = hasNew(T.arg(0)) ? 1 : 0;
  const Term &Other = T.arg(1 - Side);
  const Term Subject = data(T.arg(Side), Out);
  if (Same) {
    match(Subject, Other, Out);
    if (isGround(T.arg(Side)) || isGround(Other))
      note(T, Known.Ground);
    return;
  }
  Terms Sides{Subject, data(Other, Out)};
  if (isGround(T)) {
    Out.push_back(make("\\==", Sides));
  } else if (File.HasCompounds) {
    File.UsesApart = true;
    Out.push_back(make(ApartPredicate, Sides));
  } else {
    // `unifiable` is used because trying `\=` would wake the constraints on the variables.
    Sides.push_back(temporary());
    Out.push_back(make("\\+", {make("unifiable", Sides)}));
  }
}

void PrologTests::comparison(const Term &T, bool Holds, Terms &Out) {
  const bool Numeric = isNumeric(T.domain()) || T.domain().is(TypeKind::Bool);
  if (T.domain().is(TypeKind::Opaque) && !isEquality(T.op()))
    throw Unconvertible{"the order of '" + T.domain().Spelling.str() + "' has no Prolog form"};
  Terms Sides;
  for (const Term &Arg : T.args()) {
    Sides.push_back(Numeric ? number(Arg, T.domain(), Out) : data(Arg, Out));
    if (!Numeric && !isGround(Arg))
      Out.push_back(make("ground", {Sides.back()}));
  }
  note(T, Known.Ground);
  const OpInfo &Info = infoOf(T.op());
  const Term Goal = make(std::string(Numeric ? Info.Prolog : Info.PrologOnTerms), Sides);
  Out.push_back(Holds ? Goal : make("\\+", {Goal}));
}

void PrologTests::junction(const Term &T, bool Holds, Terms &Out) {
  if (T.is(Op::And) == Holds) {
    for (const Term &Part : T.args())
      test(Part, Holds, Out);
    return;
  }
  const VariableSets Before = Known;
  Terms Alternatives;
  for (const Term &Part : T.args()) {
    Terms Goals;
    test(Part, Holds, Goals);
    Alternatives.push_back(join(",", Goals));
    Known = Before;
  }
  Out.push_back(Alternatives.empty() ? make("fail") : join(";", Alternatives));
}

void PrologTests::test(const Term &T, bool Holds, Terms &Out) {
  const auto TestValue = [&] {
    Out.push_back(make("==", {data(T, Out), make(Holds ? "true" : "false")}));
  };
  if (T.isLiteral()) {
    if (T.isTrue() != Holds)
      Out.push_back(make("fail"));
    return;
  }
  if (!T.isOperation())
    return TestValue();
  switch (classOf(T.op())) {
  case OpClass::Not:
    return test(T.arg(0), !Holds, Out);
  case OpClass::And:
  case OpClass::Or:
    return junction(T, Holds, Out);
  case OpClass::Call:
    return test(expand(T), Holds, Out);
  case OpClass::Arithmetic:
  case OpClass::Ite:
    if (!T.is(Op::Cast))
      return TestValue();
    return test(Term::operation(Op::Ne, T.arg(0).type(), {T.arg(0), Term::integer(0)}), Holds, Out);
  case OpClass::Comparison:
    return comparison(T, Holds, Out);
  case OpClass::Same:
  case OpClass::Apart:
    return equation(T, T.is(Op::Same) == Holds, Out);
  case OpClass::TypeTest: {
    const Term Goal = make(std::string(infoOf(T.op()).Prolog), T.args());
    return Out.push_back(Holds ? Goal : make("\\+", {Goal}));
  }
  case OpClass::Test:
  case OpClass::Foreign:
  case OpClass::If:
  case OpClass::Effect:
    throw Unconvertible{"'" + Printer{Syntax::Prolog, 60}.term(T) +
                        "' is Prolog already, and needs the rest of its file"};
  }
}

} // namespace chrconf::prolog
