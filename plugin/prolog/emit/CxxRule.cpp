#include "prolog/emit/CxxRule.h"

#include "ir/Arithmetic.h"
#include "ir/Print.h"
#include "prolog/emit/CxxOutput.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chrconf::prolog {
namespace {

enum class GoalContext : uint8_t {
  Guard,
  Test, ///< Under `!` or `||`, where nothing gets bound.
  Body,
};

bool computes(const Term &T) { return T.isOperation() && evaluatesOperands(T.op()); }
bool testsBinding(const Term &T) { return T.is(Op::IsNonvar) || T.is(Op::IsGround); }
bool testsForNumber(const Term &T) { return T.is(Op::IsInteger) || T.is(Op::IsNumber); }
bool isConnective(const Term &T) { return T.is(Op::And) || T.is(Op::Or) || T.is(Op::Not); }
bool combinesBits(const Term &T) { return T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor); }
bool isDivision(const Term &T) { return T.has(OpTrait::Divides); }
/// Whether \p T is a division whose divisor may be zero.
bool mayDivideByZero(const Term &T) { return isDivision(T) && !T.arg(1).isLiteral(); }

/// Prolog's `div`, in operations that overflow only if the result does.
Term floorDivision(const Term &A, const Term &B) {
  const auto Apply = [](Op Code, const Term &Left, const Term &Right) {
    return Term::operation(Code, Type::integer(), {Left, Right});
  };
  const Term Modulo = Apply(Op::Mod, A, B);
  if (B.isLiteral() && B.intValue() > 0 && (B.intValue() & (B.intValue() - 1)) == 0)
    return Apply(Op::Div, Apply(Op::Sub, A, Modulo), B);
  return Apply(Op::Sub, Apply(Op::Div, A, B),
               Apply(Op::Div, Apply(Op::Sub, Modulo, Apply(Op::Rem, A, B)), B));
}

/// Follows the DSL's own typing of a rule, so as to refuse what would not compile.
class CxxConverter {
public:
  CxxConverter(const Program &Whole, CxxFile &File) : Whole(Whole), File(File) {}

  Term atom(const Term &Atom, bool IsHead) {
    const Constraint &Declared = *Whole.findConstraint(Atom);
    const Name Identifier = File.constraint(Declared);
    Terms Args;
    for (size_t I = 0; I < Atom.arity(); ++I) {
      const Parameter &P = Declared.Parameters[I];
      const Term &Arg = Atom.arg(I);
      if (Arg.isVariable())
        Variables.try_emplace(Arg.id(),
                              Variable{IsHead ? Arg.type() : P.Ty, IsHead && Arg.isGround()});
      if (IsHead)
        introduce(Arg, P.Ground);
      Args.push_back(value(Arg));
      const Type Ty = typeOf(Arg);
      if (Ty.is(TypeKind::Float) != P.Ty.is(TypeKind::Float))
        refuse(Atom, "mixes floats with other terms; declare the arguments 'float'");
      if (P.Ty.isScalar() && (Arg.isCompound() || isString(Arg)))
        refuse(Atom, "breaks the type in its declaration");
      if (!IsHead && P.Ground && !isReady(Arg))
        refuse(Atom, "may get an unbound variable for a '+' argument; declare the heads' modes");
      if (!isReady(Arg) && !P.Ty.includes(Ty))
        refuse(Atom, "may get a variable of another type; declare the heads' types");
    }
    return make(Identifier, std::move(Args));
  }

  Terms guard(const Term &Condition) {
    const Terms Parts = conjunctsOf(Condition);
    Terms Out;
    for (const Term &Part : Parts)
      if (!isImplied(Part, Parts))
        Out.push_back(condition(Part, GoalContext::Guard));
    return Out;
  }

  /// The condition of \p At, made false wherever evaluating it would be an error. Without that, the
  /// rule of neither branch would fire there, and the goals before the condition would never run.
  Term decidable(const BranchPoint &At) const {
    if (isReady(At.Hoisted))
      return withDefinednessTests(At.Hoisted, At.MayBeSkipped, {});
    if (At.MayBeSkipped)
      refuse(At.Written, "comes after a goal that may fail, and its operands may be unbound; "
                         "declare the heads' modes");
    return At.Hoisted;
  }

  Term goal(const Term &Goal) {
    if (Goal.isCompound())
      return atom(Goal, false);
    return Goal.is(Op::Effect) ? effect(Goal) : condition(Goal, GoalContext::Body);
  }

  /// A goal of an example's query, or of its result if \p IsExpected.
  Term exampleGoal(const Term &Goal, bool IsExpected) {
    const auto IsNew = [this](const Term &Side) { return Side.isVariable() && hasNew(Side); };
    if (Goal.isFalse())
      return Goal;
    if (Goal.is(Op::Same) ? IsExpected && (IsNew(Goal.arg(0)) || IsNew(Goal.arg(1)))
                          : Whole.findConstraint(Goal) == nullptr)
      refuse(Goal, "is neither a constraint nor an equation of the query's variables");
    Term Converted = goal(Goal);
    if (!Converted.isCompound() && !Converted.is(Op::Same))
      refuse(Goal, "compares two known values");
    return Converted;
  }

private:
  struct Variable {
    Type Ty;
    bool Ready = false;          ///< It is certainly ground here.
    bool IsNumber = false;       ///< The guard has computed with it.
    std::optional<Int> Constant; ///< The value that its definition gives it.
  };

  bool hasNew(const Term &T) const {
    return anySubterm(T,
                      [&](const Term &V) { return V.isVariable() && !Variables.contains(V.id()); });
  }
  bool isReady(const Term &T) const {
    return !hasNew(T) && !anySubterm(T, [&](const Term &V) {
      return V.isVariable() && !Variables.at(V.id()).Ready;
    });
  }
  void introduce(const Term &T, bool Ready) {
    for (const Term &V : variablesOf({T}))
      Variables.try_emplace(V.id(), Variable{V.type()}).first->second.Ready |= Ready;
  }
  Type typeOf(const Term &T) const {
    if (T.isVariable())
      return hasNew(T) ? Type::term() : Variables.at(T.id()).Ty;
    if (!T.isOperation())
      return isString(T) ? Type::term() : T.type();
    const bool Floats = std::any_of(T.args().begin(), T.args().end(), [&](const Term &Arg) {
      return typeOf(Arg).is(TypeKind::Float);
    });
    return Floats ? Type::floating() : Type::integer();
  }

  /// Notes that the guard goes on only if the operands of \p T are numbers.
  void evaluated(const Term &T) {
    introduce(T, true);
    for (const Term &V : variablesOf({T}))
      Variables.at(V.id()).IsNumber = true;
  }
  bool isKnownNumber(const Term &T) const {
    if (!T.isVariable())
      return isReady(T) && typeOf(T).isScalar();
    return isReady(T) && (typeOf(T).isScalar() || Variables.at(T.id()).IsNumber);
  }

  /// Whether \p Test is a type test that follows from the declarations, or from the arithmetic
  /// among \p Conjuncts, which must all hold.
  bool isImplied(const Term &Test, const Terms &Conjuncts) const {
    if (!testsBinding(Test) && !testsForNumber(Test))
      return false;
    const Term &Subject = Test.arg(0);
    const bool IsFloat = typeOf(Subject).is(TypeKind::Float);
    if (Test.is(Op::IsInteger) && IsFloat)
      return false;
    if (testsBinding(Test) ? isReady(Subject) : isKnownNumber(Subject))
      return true;
    const auto Computes = [&](const Term &T) {
      return computes(T) && std::find(T.args().begin(), T.args().end(), Subject) != T.args().end();
    };
    return std::any_of(Conjuncts.begin(), Conjuncts.end(), [&](const Term &Part) {
      return (computes(Part) || Part.is(Op::Same) || Part.is(Op::Apart)) &&
             anySubterm(Part, Computes);
    });
  }

  /// Puts before each comparison in \p T the tests that it needs to have a value: that no divisor
  /// is zero and, if \p TestTypes, that its operands are integers. \p Tested are known to hold.
  Term withDefinednessTests(const Term &T, bool TestTypes, Terms Tested) const {
    Terms Parts;
    if (isConnective(T)) {
      for (const Term &Part : T.args()) {
        Parts.push_back(withDefinednessTests(Part, TestTypes, Tested));
        if (T.is(Op::And))
          for (const Term &Holds : conjunctsOf(Parts.back()))
            Tested.push_back(Holds);
      }
      return T.withArgs(std::move(Parts));
    }
    const auto Need = [&](const Term &Test) {
      if (std::find(Tested.begin(), Tested.end(), Test) == Tested.end())
        Parts.push_back(Tested.emplace_back(Test));
    };
    const auto Visit = [&](const Term &Part, const auto &Self) -> void {
      for (const Term &Arg : Part.args()) {
        if (TestTypes && computes(Part) && Arg.isVariable() && !isKnownNumber(Arg))
          Need(Term::operation(Op::IsInteger, {Arg}));
        Self(Arg, Self);
      }
      if (mayDivideByZero(Part))
        Need(Term::operation(Op::Ne, Part.domain(), {Part.arg(1), Term::integer(0)}));
    };
    Visit(T, Visit);
    Parts.push_back(T);
    return Parts.size() == 1 ? T : Term::operation(Op::And, std::move(Parts));
  }

  /// The value of \p T, if it is an integer that the rule alone fixes.
  std::optional<Int> constant(const Term &T) const {
    if (T.isVariable())
      return hasNew(T) ? std::nullopt : Variables.at(T.id()).Constant;
    std::optional<Int> Value = isInteger(T) ? std::optional(T.intValue()) : std::nullopt;
    if (T.is(OpClass::Arithmetic)) {
      const std::optional<Int> A = constant(T.arg(0));
      const std::optional<Int> B = T.arity() == 2 ? constant(T.arg(1)) : A;
      if (!A || !B || (isDivision(T) && *B == 0))
        return std::nullopt;
      Value = computeOnIntegers(T.op(), *A, *B);
      if (!Value)
        refuse(T, "does not fit in 64 bits");
    }
    if (Value && !Type::integer(64).fits(*Value))
      refuse(T, "does not fit in 64 bits");
    return Value;
  }

  Term value(const Term &T) {
    if (isString(T))
      return make(File.functor({quote(T.name().str(), '"', Syntax::Prolog), 0}));
    if (isAtom(T) && T.name().str().starts_with('"'))
      refuse(T, "is an atom that the converted program would take for a string");
    if (isInteger(T))
      return Term::integer(*constant(T));
    if (isFloat(T) && !std::isfinite(T.floatValue()))
      refuse(T, "is not finite");
    if (T.isOperation())
      return arithmetic(T);
    introduce(T, false);
    if (!T.isCompound())
      return T;
    Terms Args;
    for (const Term &Arg : T.args()) {
      if (typeOf(Arg).is(TypeKind::Float))
        refuse(T, "holds a float, which a chr::term cannot");
      Args.push_back(value(Arg));
    }
    return make(File.functor(functorOf(T)), std::move(Args));
  }

  Term arithmetic(const Term &T) {
    if (!T.has(OpTrait::InDsl) && !T.is(Op::Cast) && !T.is(Op::FloorDiv) && !T.is(Op::BitNot) &&
        !combinesBits(T))
      refuse(T, "is a function that the DSL lacks; a chr::function can compute it");
    Terms Args;
    for (const Term &Arg : T.args()) {
      if (Arg.isCompound() || isString(Arg) ||
          (T.domain().is(TypeKind::Number) && !typeOf(Arg).isScalar()))
        refuse(T,
               "may compute with floats or with integers; declare the arguments 'int' or 'float'");
      Args.push_back(value(Arg));
    }
    const bool Floats = typeOf(T).is(TypeKind::Float);
    if (T.is(Op::Div) && T.domain().is(TypeKind::Number) && !Floats)
      refuse(T, "gives an integer or a float; write '//', or declare the arguments 'float'");
    if (Floats && (T.domain().is(TypeKind::Integer) ||
                   ((T.is(Op::Min) || T.is(Op::Max)) && typeOf(T.arg(0)) != typeOf(T.arg(1)))))
      refuse(T, "mixes floats and integers");
    if (isDivision(T) && Args[1].isLiteral() && Args[1].intValue() == 0)
      refuse(T, "divides by zero");
    // Constants are folded here, because C++ would compute with two literals as `int`.
    if (const std::optional<Int> Value = constant(T); Value && !T.hasVariables())
      return Term::integer(*Value);
    // The DSL's `==` and `!=` are numeric only if no operand is a term or may be unbound.
    if (T.is(Op::Cast) || T.is(Op::Eq) || T.is(Op::Ne) || combinesBits(T))
      for (Term &Arg : Args)
        if (Arg.isVariable() && !isKnownNumber(Arg))
          Arg = asNumber(Arg);
    if (T.is(Op::Cast))
      return Args[0];
    if (T.is(Op::BitNot))
      return Term::operation(Op::Sub, T.domain(), {Term::integer(-1), Args[0]});
    if (combinesBits(T)) {
      const char *Wanted =
          T.is(Op::BitAnd) ? "and_bits" : (T.is(Op::BitOr) ? "or_bits" : "xor_bits");
      const std::string Result = "x " + std::string(infoOf(T.op()).Cxx) + " y";
      return Term::call(File.binaryFunction(Wanted, "std::int64_t", Result), T.domain(),
                        std::move(Args));
    }
    // Of a NaN and a number, Prolog gives the number, and the DSL its first operand.
    if (Floats && (T.is(Op::Min) || T.is(Op::Max))) {
      if (Args[1].isLiteral())
        std::swap(Args[0], Args[1]);
      if (!Args[0].isLiteral())
        return Term::call(
            T.is(Op::Min) ? File.binaryFunction("float_min", "double", "x != x || y < x ? y : x")
                          : File.binaryFunction("float_max", "double", "x != x || y > x ? y : x"),
            Type::floating(), std::move(Args));
    }
    Term Result =
        T.is(Op::FloorDiv) ? floorDivision(Args[0], Args[1]) : T.withArgs(std::move(Args));
    if (Result.size() > limits::RuleNodes)
      refuse(T, "is too large; compute its parts with 'is'");
    return Result;
  }

  /// An expression that waits for \p Variable, and has its value if that is a number.
  Term asNumber(const Term &Variable) const {
    // A float is multiplied by 1, because adding 0 would turn -0.0 into 0.0.
    const bool Floats = typeOf(Variable).is(TypeKind::Float);
    return Term::operation(Floats ? Op::Mul : Op::Add, Floats ? Type::number() : Type::integer(),
                           {Variable, Term::integer(Floats ? 1 : 0)});
  }

  Term equation(const Term &T, GoalContext Where) {
    const size_t Side = hasNew(T.arg(0)) && (T.arg(0).isVariable() || !hasNew(T.arg(1))) ? 1 : 0;
    const Term &Source = T.arg(Side);
    const Term &Target = T.arg(1 - Side);
    const bool Binds = T.is(Op::Same) && Where != GoalContext::Test;
    if (!Binds && Where != GoalContext::Body && hasNew(T) &&
        (!Target.isCompound() || anySubterm(Target, [&](const Term &V) {
          return V.isVariable() && hasNew(V) && V.name().str() != "_";
        })))
      refuse(T, "binds a variable within a disjunction or a negation");
    // The DSL compares floats only once they are bound, even those of one variable.
    const auto IsOpenFloat = [&](const Term &V) {
      return V.isVariable() && !hasNew(V) && !isReady(V) && typeOf(V).is(TypeKind::Float);
    };
    if ((!Binds || Where != GoalContext::Body) && IsOpenFloat(Source) && IsOpenFloat(Target))
      refuse(T, "tests the identity of floats that may be unbound; declare the arguments '+float'");
    // Both sides are wrapped in a term. Otherwise the new variable would get the scalar type of the
    // other side, and could never become anything else.
    if (T.is(Op::Apart) && Target.isVariable() && hasNew(Target) && typeOf(Source).isScalar())
      return equation(T.withArgs({make("term", {Target}), make("term", {Source})}), Where);
    if (hasNew(Source) && (Where != GoalContext::Body || (T.is(Op::Apart) && Target.isCompound())))
      refuse(T, "has new variables on both sides");
    // To the right of `!=`, a new variable would be a wildcard.
    const bool TargetFirst =
        Side == 1 || (Where == GoalContext::Body && T.is(Op::Apart) && hasNew(Target));
    const bool OnlyTests = !hasNew(T) && (!Binds || Where != GoalContext::Body || isReady(T));
    Term Converted = value(Source);
    for (const Term &Side : T.args())
      if (Where == GoalContext::Guard && Side.isOperation())
        evaluated(Side);
    if (Target.isVariable() && hasNew(Target)) {
      Variables[Target.id()] = {.Ty = typeOf(Source),
                                .Constant = Binds ? constant(Source) : std::nullopt};
      // A variable has the type of its definition, and a plain literal would make that `int`.
      if (isInteger(Converted))
        Converted = Term::integer(Converted.intValue(), Type::integer(),
                                  "std::int64_t{" + Printer().term(Converted) + "}");
    }
    if (typeOf(Source).is(TypeKind::Float) != typeOf(Target).is(TypeKind::Float))
      refuse(T, "mixes floats with other terms; declare the arguments 'float'");
    const Term Other = value(Target);
    if (Binds && (isReady(Source) || isReady(Target)))
      for (const Term &Side : T.args())
        introduce(Side, !Side.isOperation());
    if (Converted.isLiteral() && Other.isLiteral())
      return Term::boolean((Converted == Other) == T.is(Op::Same));
    // A NaN is the same term as itself, which the DSL's `==` on floats does not say.
    if (OnlyTests && typeOf(Source).is(TypeKind::Float) && !Converted.isLiteral() &&
        !Other.isLiteral()) {
      const Term Same =
          Term::call(File.binaryFunction("same_float", "double", "x == y || (x != x && y != y)"),
                     Type::boolean(), {Converted, Other});
      return T.is(Op::Same) ? Same : Term::operation(Op::Not, {Same});
    }
    return T.withArgs(TargetFirst ? Terms{Other, Converted} : Terms{Converted, Other});
  }

  /// \p Decides says that \p T must be false where it does not hold. The DSL's arithmetic is not
  /// false on an unbound variable or on a term that is no integer, so it then implies no type test.
  Term condition(const Term &T, GoalContext Where, bool Decides = false) {
    if (T.isLiteral())
      return T;
    if (T.is(Op::Same) || T.is(Op::Apart))
      return equation(T, Where);
    if (isComparison(T.op())) {
      Term Converted = arithmetic(T);
      if (Where == GoalContext::Guard)
        evaluated(T);
      return Converted;
    }
    if (T.is(Op::Test) || T.is(Op::Foreign))
      refuse(T, "is a Prolog goal that the DSL lacks");
    if (!isConnective(T))
      return typeTest(T, Where, Decides);
    const Terms Parts = T.is(Op::And) ? conjunctsOf(T) : T.args();
    Terms Args;
    for (const Term &Part : Parts) {
      if (T.is(Op::And) && isImplied(Part, Decides ? Terms() : Parts))
        continue;
      // The engine goes on past an alternative that waits only if that does not divide. So one that
      // divides must be false where it does not hold.
      const bool Blocks = T.is(Op::Or) && &Part != &Parts.back() && anySubterm(Part, isDivision);
      Args.push_back(condition(Part, GoalContext::Test, Decides || Blocks || T.is(Op::Not)));
    }
    if (T.is(Op::Not) && Where == GoalContext::Guard && Parts[0].isOperation() &&
        isComparison(Parts[0].op()))
      evaluated(T);
    return T.withArgs(std::move(Args));
  }

  Term typeTest(const Term &T, GoalContext Where, bool Decides) {
    if (isImplied(T, {}))
      return Term::boolean(true);
    const Term &Subject = T.arg(0);
    // No `chr::term` holds a float, so its only numbers are integers.
    const bool OfInteger = testsForNumber(T);
    if (OfInteger && (Subject.isCompound() || isString(Subject) ||
                      (T.is(Op::IsInteger) && typeOf(Subject).is(TypeKind::Float))))
      return Term::boolean(false);
    if (OfInteger && isReady(Subject) &&
        (Decides || Where != GoalContext::Guard || Subject.isGround()))
      return Term::call(File.integerTest(), Type::boolean(), {value(Subject)});
    if (!OfInteger || Decides || hasNew(Subject) || typeOf(Subject).is(TypeKind::Float))
      refuse(T, "is a type test, which the DSL lacks; declare the argument's mode and type");
    return condition(Term::operation(Op::Le, Type::integer(), {Subject, Subject}), Where);
  }

  Term effect(const Term &Goal) {
    std::string Parameters;
    std::string Statement = "std::cout";
    std::string Text;
    const auto Flush = [&] {
      if (!Text.empty())
        Statement += " << " + quote(std::exchange(Text, ""), '"', Syntax::Cxx);
    };
    Terms Args;
    for (const auto &[Piece, Quoted] : printedBy(Goal)) {
      if (isString(Piece)) {
        Text += Piece.name().str();
        continue;
      }
      if (hasNew(Piece) || (typeOf(Piece).is(TypeKind::Float) && !isReady(Piece)))
        refuse(Goal, "prints a variable that nothing has bound");
      Flush();
      const std::string Formal = "x" + std::to_string(Args.size() + 1);
      Parameters += Args.empty() ? "" : ", ";
      const bool Floats = typeOf(Piece).is(TypeKind::Float);
      Parameters += (Floats ? "double " : "const chr::term &") + Formal;
      if (typeOf(Piece).is(TypeKind::Integer)) {
        Statement += " << " + Formal;
      } else {
        File.printer(Floats ? FloatPrinter : TermPrinter);
        Statement +=
            " << prolog_::text(" + Formal + (Floats ? ")" : (Quoted ? ", true)" : ", false)"));
      }
      Args.push_back(value(Piece));
    }
    Flush();
    if (Statement == "std::cout")
      return Term::boolean(true);
    const Name Identifier =
        File.effect(Goal.name().str(), "(" + Parameters + ") { " + Statement + "; }");
    return Term::operation(Op::Effect, Type::term(), std::move(Args), Identifier);
  }

  const Program &Whole;
  CxxFile &File;
  std::map<VarId, Variable> Variables;
};

} // namespace

static void declareVariables(const std::vector<Terms> &Parts, CxxFile &File) {
  for (const Terms &Part : Parts)
    for (const Term &V : variablesOf(Part))
      if (V.name().str() != "_")
        File.variable(V.name());
}

Example toCxx(const Example &Source, const Program &Whole, CxxFile &File) {
  Example Out = Source;
  nameVariables({&Out.Query, &Out.Expected}, mayBeMacro);
  CxxConverter Convert(Whole, File);
  for (Terms *Part : {&Out.Query, &Out.Expected})
    for (Term &Goal : *Part)
      Goal = Convert.exampleGoal(Goal, Part == &Out.Expected);
  declareVariables({Out.Query, Out.Expected}, File);
  return Out;
}

Rule toCxx(const Path &Source, const Program &Whole, CxxFile &File) {
  Rule Out = Source.Unbranched;
  Terms Guard{Out.Guard};
  Terms Written;
  Terms Hoisted;
  for (const BranchPoint &At : Source.BranchPoints) {
    Written.push_back(At.Written);
    Hoisted.push_back(At.Hoisted);
  }
  nameVariables({&Out.Kept, &Out.Removed, &Guard, &Hoisted, &Out.Body, &Written}, mayBeMacro);
  CxxConverter Convert(Whole, File);
  for (Terms *Heads : {&Out.Kept, &Out.Removed})
    for (Term &Head : *Heads)
      Head = Convert.atom(Head, true);
  Guard = Convert.guard(Guard[0]);
  ptrdiff_t Inserted = 0;
  for (size_t I = 0; I < Source.BranchPoints.size(); ++I) {
    BranchPoint At = Source.BranchPoints[I];
    At.Written = Written[I];
    At.Hoisted = Hoisted[I];
    const auto Taken = [&](const Term &Condition) {
      return At.Holds ? Condition : opposite(Condition);
    };
    const Term Condition = Convert.decidable(At);
    for (const Term &Part : Convert.guard(Taken(Condition)))
      Guard.push_back(Part);
    // Where Prolog reaches the condition and raises an error, the body fails at the same place.
    const bool GetsErrors = !At.Holds || anySubterm(Condition, [](const Term &T) {
      return T.is(Op::Not) || T.is(Op::Or);
    });
    if (Condition != At.Hoisted && GetsErrors)
      Out.Body.insert(Out.Body.begin() + static_cast<ptrdiff_t>(At.Position) + Inserted++,
                      Taken(At.Written));
  }
  for (Term &Goal : Out.Body)
    Goal = Convert.goal(Goal);
  std::erase(Guard, Term::boolean(true));
  std::erase(Out.Body, Term::boolean(true));
  Out.Guard = Guard.empty() ? Term::boolean(true) : Term::operation(Op::And, Guard);
  declareVariables({Out.heads(), Guard, Out.Body}, File);
  return Out;
}

} // namespace chrconf::prolog
