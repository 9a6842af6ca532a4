#include "prolog/emit/PrologRule.h"

#include "ir/Print.h"

#include <algorithm>
#include <utility>

namespace chrconf::prolog {
namespace {

bool isNumeric(const Type &Ty) { return Type::number().includes(Ty); }
bool isCondition(const Term &T) { return T.isOperation() && T.op() >= Op::Eq; }

Term either(const Term &Test, const Term &Then, const Term &Else) {
  return make(";", {make("->", {Test, Then}), Else});
}

class Converter {
public:
  Converter(const Rule &Source, PrologFile &File) : File(File) {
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

  Terms atoms(const Terms &Heads) {
    Terms Converted;
    Terms Unused;
    for (const Term &Head : Heads)
      Converted.push_back(renamed(data(Head, Unused)));
    return Converted;
  }

  Term guard(const Term &Condition) {
    // A division by zero in one alternative ends the whole guard.
    Catching = anySubterm(Condition, [](const Term &T) { return T.is(Op::Or) || T.is(Op::Not); }) &&
               anySubterm(Condition, mayDivideByZero);
    Terms Goals;
    test(Condition, true, Goals);
    if (!std::exchange(Catching, false))
      return join(",", Goals);
    const Term Error = make("error", {make("evaluation_error", {temporary()}), temporary()});
    return make("catch", {join(",", Goals), Error, make("fail")});
  }

  void goal(const Term &Goal, Terms &Out) {
    if (Goal.is(Op::And)) {
      for (const Term &Part : Goal.args())
        goal(Part, Out);
    } else if (Goal.is(Op::If)) {
      const Knowledge Before = Known;
      Terms Parts[3];
      test(Goal.arg(0), true, Parts[0]);
      goal(Goal.arg(1), Parts[1]);
      Known = Before;
      goal(Goal.arg(2), Parts[2]);
      Known.Ground = Before.Ground;
      Out.push_back(either(join(",", Parts[0]), join(",", Parts[1]), join(",", Parts[2])));
    } else if (Goal.isCompound()) {
      Out.push_back(renamed(delayed(Goal, Out)));
    } else if (Goal.is(Op::Effect)) {
      effect(Goal, Out);
    } else if (Goal.is(Op::Same)) {
      unify(Goal.arg(0), Goal.arg(1), Out);
    } else if (Goal.is(Op::Apart) || (Goal.is(Op::Not) && Goal.arg(0).is(Op::Same))) {
      const Term &Sides = Goal.is(Op::Not) ? Goal.arg(0) : Goal;
      Out.push_back(delayed(make(isGround(Sides) ? "\\==" : "dif", Sides.args()), Out));
    } else {
      whenBound(Goal, Out, [&](Terms &Goals) { test(Goal, true, Goals); });
    }
    note(Goal, Known.Seen);
  }

private:
  struct Knowledge {
    std::set<VarId> Seen;
    std::set<VarId> Ground;
    std::set<VarId> Checked; ///< Those that hold a number.
  };

  static bool mayDivideByZero(const Term &T) {
    return T.isOperation() && T.op() >= Op::Div && T.op() <= Op::Mod &&
           (!T.arg(1).isLiteral() || T.arg(1).intValue() == 0);
  }
  static void note(const Term &T, std::set<VarId> &Into) {
    for (const Term &V : variablesOf({T}))
      Into.insert(V.id());
  }
  static bool allIn(const Term &T, const std::set<VarId> &Ids) {
    return !anySubterm(T, [&](const Term &V) { return V.isVariable() && !Ids.contains(V.id()); });
  }
  bool isGround(const Term &T) const { return allIn(T, Known.Ground); }
  bool hasNew(const Term &T) const { return !allIn(T, Known.Seen); }
  Term temporary() { return Term::variable(Next++, "T"); }
  Term renamed(const Term &Atom) const {
    return make(File.Constraints.at(functorOf(Atom)), Atom.args());
  }

  /// The body of the host function that \p Call calls, over its operands.
  Term expand(const Term &Call) const {
    const Function *Callee = File.Source.findFunction(Call.name());
    if (Callee == nullptr || !Callee->Body ||
        anySubterm(Callee->Body, [](const Term &T) { return T.is(Op::Call); }))
      throw Unconvertible{"the function '" + Call.name().str() + "' has no Prolog form"};
    Term Body = mapVariables(Callee->Body, [&](const Term &V) { return Call.arg(V.id()); });
    if (Body.size() > limits::RuleNodes)
      throw Unconvertible{"the function '" + Call.name().str() +
                          "' is too large to write in place"};
    return Body;
  }

  static Term wrapped(const Term &Value, const Type &Ty) {
    const Term Modulus = Term::integer(Int{1} << Ty.Bits);
    if (!Ty.Signed)
      return make("mod", {Value, Modulus});
    const Term Half = Term::integer(Int{1} << (Ty.Bits - 1U));
    return make("-", {make("mod", {make("+", {Value, Half}), Modulus}), Half});
  }

  Term cast(const Term &T, Terms &Out) {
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

  /// An expression for `is`. \p Out gets the goals that must hold before it is evaluated.
  Term number(const Term &T, const Type &Domain, Terms &Out) {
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
    constexpr const char *Functors[] = {"+",   "-",   "*",   "-",   "/",  "rem",
                                        "div", "mod", "min", "max", "abs"};
    const bool Truncates = T.is(Op::Div) && T.domain().is(TypeKind::Integer);
    const Term Value = make(Truncates ? "//" : Functors[static_cast<size_t>(T.op())], Args);
    return T.domain().isUnsigned() && T.op() <= Op::Neg ? wrapped(Value, T.domain()) : Value;
  }

  /// A variable that gets one of the two values that \p Branch gives.
  template <typename Fn>
  Term choice(const Term &Condition, Terms &Out, Fn Branch) {
    for (const Term &V : variablesOf({Condition}))
      if (Known.Seen.contains(V.id()) && Known.Ground.insert(V.id()).second)
        Out.push_back(make("ground", {V}));
    Term Result = temporary();
    const Knowledge Before = Known;
    Terms Ways;
    for (const bool Holds : {true, false}) {
      Terms Test;
      Terms Goals;
      test(Condition, Holds, Test);
      const Term Value = Branch(Holds, Goals);
      Goals.push_back(make("=", {Result, Value}));
      // Neither way is taken if the condition divides by zero.
      const bool Otherwise = !Holds && !anySubterm(Condition, mayDivideByZero);
      Ways.push_back(Otherwise ? join(",", Goals)
                               : make("->", {join(",", Test), join(",", Goals)}));
      Known = Before;
    }
    Out.push_back(join(";", Ways));
    return Result;
  }

  /// \p T as a term. \p Out gets the goals that compute its parts.
  Term data(const Term &T, Terms &Out) {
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

  /// Matches \p Subject against \p Pattern, binding only the pattern's new variables.
  void match(const Term &Subject, const Term &Pattern, Terms &Out) {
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

  /// `Target = Value`, folded into the `is` that has just computed the value.
  void assign(const Term &Target, const Term &Value, Terms &Out) const {
    if (!Out.empty() && is(Out.back(), "is", 2) && Out.back().arg(0) == Value &&
        Value.id() >= FirstTemporary)
      Out.back() = make("is", {Target, Out.back().arg(1)});
    else
      Out.push_back(make("=", {Target, Value}));
  }

  void equation(const Term &T, bool Same, Terms &Out) {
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
    } else if (File.HasTrees) {
      File.UsesApart = true;
      Out.push_back(make(ApartPredicate, Sides));
    } else {
      // Trying `\=` would wake the constraints on the variables.
      Sides.push_back(temporary());
      Out.push_back(make("\\+", {make("unifiable", Sides)}));
    }
  }

  void comparison(const Term &T, bool Holds, Terms &Out) {
    constexpr const char *Functors[][6] = {{"=:=", "=\\=", "<", "=<", ">", ">="},
                                           {"==", "\\==", "@<", "@=<", "@>", "@>="}};
    const bool Numeric = isNumeric(T.domain()) || T.domain().is(TypeKind::Bool);
    if (T.domain().is(TypeKind::Opaque) && T.op() > Op::Ne)
      throw Unconvertible{"the order of '" + T.domain().Spelling.str() + "' has no Prolog form"};
    Terms Sides;
    for (const Term &Arg : T.args()) {
      Sides.push_back(Numeric ? number(Arg, T.domain(), Out) : data(Arg, Out));
      if (!Numeric && !isGround(Arg))
        Out.push_back(make("ground", {Sides.back()}));
    }
    note(T, Known.Ground);
    const size_t Index = static_cast<size_t>(T.op()) - static_cast<size_t>(Op::Eq);
    const Term Goal = make(Functors[Numeric ? 0 : 1][Index], Sides);
    Out.push_back(Holds ? Goal : make("\\+", {Goal}));
  }

  void junction(const Term &T, bool Holds, Terms &Out) {
    if (T.is(Op::And) == Holds) {
      for (const Term &Part : T.args())
        test(Part, Holds, Out);
      return;
    }
    const Knowledge Before = Known;
    Terms Ways;
    for (const Term &Part : T.args()) {
      Terms Goals;
      test(Part, Holds, Goals);
      Ways.push_back(join(",", Goals));
      Known = Before;
    }
    Out.push_back(Ways.empty() ? make("fail") : join(";", Ways));
  }

  /// Appends goals that succeed once \p T is known to be \p Holds.
  void test(const Term &T, bool Holds, Terms &Out) {
    if (T.isLiteral()) {
      if (T.isTrue() != Holds)
        Out.push_back(make("fail"));
    } else if (T.is(Op::Not)) {
      test(T.arg(0), !Holds, Out);
    } else if (T.is(Op::And) || T.is(Op::Or)) {
      junction(T, Holds, Out);
    } else if (T.is(Op::Call)) {
      test(expand(T), Holds, Out);
    } else if (T.is(Op::Cast)) {
      const Type Domain = T.arg(0).type();
      test(Term::operation(Op::Ne, Domain, {T.arg(0), Term::integer(0)}), Holds, Out);
    } else if (!isCondition(T)) {
      Out.push_back(make("==", {data(T, Out), make(Holds ? "true" : "false")}));
    } else if (isComparison(T.op())) {
      comparison(T, Holds, Out);
    } else if (T.is(Op::Same) || T.is(Op::Apart)) {
      equation(T, T.is(Op::Same) == Holds, Out);
    } else if (T.op() <= Op::IsAtom) {
      constexpr const char *Tests[] = {"nonvar", "ground", "integer", "number", "atom"};
      const size_t Index = static_cast<size_t>(T.op()) - static_cast<size_t>(Op::IsNonvar);
      const Term Goal = make(Tests[Index], T.args());
      Out.push_back(Holds ? Goal : make("\\+", {Goal}));
    } else {
      throw Unconvertible{"'" + Printer{Syntax::Prolog, 60}.term(T) +
                          "' is Prolog already, and needs the rest of its file"};
    }
  }

  /// Runs the goals that \p Write gives as soon as \p Operands is ground.
  template <typename Fn>
  void whenBound(const Term &Operands, Terms &Out, Fn Write) {
    Terms Awaited = variablesOf({Operands});
    std::erase_if(Awaited, [&](const Term &V) { return isGround(V); });
    if (Awaited.empty())
      return Write(Out);
    note(Operands, Known.Seen);
    const Knowledge Before = Known;
    note(Operands, Known.Ground);
    Terms Goals;
    Write(Goals);
    Known = Before;
    const Term Ready = make("ground", {Awaited.size() == 1 ? Awaited[0] : makeList(Awaited)});
    Out.push_back(make("when", {Ready, join(",", Goals)}));
  }

  /// As `data`, but a computation that lacks its operands leaves a variable to be bound later.
  Term delayed(const Term &T, Terms &Out) {
    if (isGround(T) || !T.hasOperations())
      return data(T, Out);
    if (T.isOperation()) {
      Term Result = Term::variable(Next++, "R");
      whenBound(T, Out, [&](Terms &Goals) { assign(Result, data(T, Goals), Goals); });
      return Result;
    }
    Terms Args;
    for (const Term &Arg : T.args())
      Args.push_back(delayed(Arg, Out));
    return T.withArgs(std::move(Args));
  }

  void unify(const Term &A, const Term &B, Terms &Out) {
    if (A.isOperation() && !B.isOperation())
      return unify(B, A, Out);
    const bool Ground = isGround(A) || isGround(B);
    if (B.isOperation() && A.isVariable()) {
      whenBound(B, Out, [&](Terms &Goals) { assign(A, data(B, Goals), Goals); });
      if (isGround(B))
        note(A, Known.Ground);
      return;
    }
    const auto IsSafe = [&](const Term &X, const Term &Y) {
      return X.type().isScalar() || (X.isVariable() && hasNew(X) && !occurs(X.id(), Y));
    };
    const bool Safe = Ground || !File.HasTrees || IsSafe(A, B) || IsSafe(B, A);
    Out.push_back(make(Safe ? "=" : "unify_with_occurs_check", {delayed(A, Out), delayed(B, Out)}));
    if (Ground && !A.hasOperations() && !B.hasOperations())
      note(make("both", {A, B}), Known.Ground);
  }

  void effect(const Term &Goal, Terms &Out) {
    const Term Call = make(Goal.name(), Goal.args());
    if (File.Source.Language == Syntax::Prolog) {
      Out.push_back(Call);
      return;
    }
    Name &Chosen = File.Effects[functorOf(Call)];
    if (Chosen.empty())
      Chosen = File.choose(functorOf(Call));
    Terms Values = Goal.args();
    std::erase_if(Values, [](const Term &Arg) { return !Arg.type().isScalar(); });
    whenBound(make("values", Values), Out,
              [&](Terms &Goals) { Goals.push_back(make(Chosen, delayed(Call, Goals).args())); });
  }

  PrologFile &File;
  Knowledge Known;
  VarId FirstTemporary = 0;
  VarId Next = 0;
  bool Catching = false;
};

} // namespace

Rule toProlog(const Rule &Source, PrologFile &File) {
  Converter Convert(Source, File);
  Rule Out = Source;
  Out.Kept = Convert.atoms(Source.Kept);
  Out.Removed = Convert.atoms(Source.Removed);
  Terms Guard = split(",", Convert.guard(Source.Guard));
  Out.Body.clear();
  for (const Term &Goal : Source.Body)
    Convert.goal(Goal, Out.Body);
  nameVariables({&Out.Kept, &Out.Removed, &Guard, &Out.Body}, nullptr);
  Out.Guard = is(Guard[0], "true", 0) ? Term::boolean(true) : Term::operation(Op::And, Guard);
  return Out;
}

} // namespace chrconf::prolog
