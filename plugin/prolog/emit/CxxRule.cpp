#include "prolog/emit/CxxRule.h"

#include "ir/Print.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chrconf::prolog {
namespace {

enum class Place : uint8_t {
  Guard,
  Test, ///< Under `!` or `||`, where nothing gets bound.
  Body,
};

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
        Out.push_back(condition(Part, Place::Guard));
    return Out;
  }

  Term goal(const Term &Goal) {
    if (Goal.isCompound())
      return atom(Goal, false);
    return Goal.is(Op::Effect) ? effect(Goal) : condition(Goal, Place::Body);
  }

private:
  struct Variable {
    Type Ty;
    bool Ready = false; ///< It is certainly ground here.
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

  /// Whether \p Test is a type test that the declarations or the guard's arithmetic make too.
  bool isImplied(const Term &Test, const Terms &Guard) const {
    if (!Test.isOperation() || Test.op() < Op::IsNonvar || Test.op() > Op::IsNumber)
      return false;
    const Term &Subject = Test.arg(0);
    const bool Typed =
        Test.op() <= Op::IsGround ||
        (Test.is(Op::IsInteger) ? Type::integer() : Type::number()).includes(typeOf(Subject));
    if (Typed && isReady(Subject))
      return true;
    const auto Computes = [&](const Term &T) {
      return T.isOperation() && T.op() <= Op::Ge && T.domain().is(TypeKind::Integer) &&
             std::find(T.args().begin(), T.args().end(), Subject) != T.args().end();
    };
    return std::any_of(Guard.begin(), Guard.end(), [&](const Term &Part) {
      return Part.isOperation() && Part.op() <= Op::Apart && anySubterm(Part, Computes);
    });
  }

  Term value(const Term &T) {
    if (isString(T))
      return make(File.functor({quote(T.name().str(), '"', Syntax::Prolog), 0}));
    if (isInteger(T) && !Type::integer(64).fits(T.intValue() < 0 ? -T.intValue() : T.intValue()))
      refuse(T, "does not fit in 64 bits");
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
    if (T.is(Op::Call))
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
    const auto Apply = [&T](Op Code, Terms Operands) {
      return Term::operation(Code, T.domain(), std::move(Operands));
    };
    if (T.is(Op::Cast))
      return typeOf(T.arg(0)).isScalar() && isReady(T)
                 ? Args[0]
                 : Apply(Op::Add, {Args[0], Term::integer(0)});
    if (T.is(Op::FloorDiv))
      return Apply(Op::Div, {Apply(Op::Sub, {Args[0], Apply(Op::Mod, Args)}), Args[1]});
    if (T.op() >= Op::Div && T.op() <= Op::Mod && Args[1].isLiteral() && Args[1].intValue() == 0)
      refuse(T, "divides by zero");
    return T.withArgs(std::move(Args));
  }

  Term equation(const Term &T, Place Where) {
    const size_t Side = hasNew(T.arg(0)) && (T.arg(0).isVariable() || !hasNew(T.arg(1))) ? 1 : 0;
    const Term &Source = T.arg(Side);
    const Term &Target = T.arg(1 - Side);
    const bool Binds = T.is(Op::Same) && Where != Place::Test;
    if (!Binds && Where != Place::Body && hasNew(T) &&
        (!Target.isCompound() || anySubterm(Target, [&](const Term &V) {
          return V.isVariable() && hasNew(V) && V.name().str() != "_";
        })))
      refuse(T, "binds a variable within a disjunction or a negation");
    const Term Converted = value(Source);
    for (const Term &Side : T.args())
      if (Where == Place::Guard && Side.isOperation())
        introduce(Side, true);
    if (Target.isVariable())
      Variables.try_emplace(Target.id(), Variable{typeOf(Source)});
    if (typeOf(Source).is(TypeKind::Float) != typeOf(Target).is(TypeKind::Float))
      refuse(T, "mixes floats with other terms; declare the arguments 'float'");
    const Term Other = value(Target);
    if (Binds && (isReady(Source) || isReady(Target)))
      for (const Term &Side : T.args())
        introduce(Side, !Side.isOperation());
    if (Converted.isLiteral() && Other.isLiteral())
      return Term::boolean((Converted == Other) == T.is(Op::Same));
    return T.withArgs(Side == 0 ? Terms{Converted, Other} : Terms{Other, Converted});
  }

  Term condition(const Term &T, Place Where) {
    if (T.isLiteral())
      return T;
    if (T.is(Op::Same) || T.is(Op::Apart))
      return equation(T, Where);
    if (isComparison(T.op())) {
      Term Converted = arithmetic(T);
      introduce(T, Where == Place::Guard);
      return Converted;
    }
    if (T.is(Op::Test) || T.is(Op::Foreign))
      refuse(T, "is a Prolog goal that the DSL lacks");
    if (!T.is(Op::And) && !T.is(Op::Or) && !T.is(Op::Not)) {
      if (!isImplied(T, {}))
        refuse(T, "is a type test, which the DSL lacks; declare the argument's mode and type");
      return Term::boolean(true);
    }
    const Terms Parts = T.is(Op::And) ? conjunctsOf(T) : T.args();
    Terms Args;
    for (const Term &Part : Parts)
      if (!T.is(Op::And) || !isImplied(Part, Parts))
        Args.push_back(condition(Part, Place::Test));
    if (T.is(Op::Not) && Where == Place::Guard && Parts[0].isOperation() &&
        isComparison(Parts[0].op()))
      introduce(T, true);
    return T.withArgs(std::move(Args));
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
    for (const Term &Piece : printedBy(Goal)) {
      if (isString(Piece)) {
        Text += Piece.name().str();
        continue;
      }
      if (hasNew(Piece) || (typeOf(Piece).is(TypeKind::Float) && !isReady(Piece)))
        refuse(Goal, "prints a variable that nothing has bound");
      Flush();
      const std::string Formal = "x" + std::to_string(Args.size() + 1);
      Parameters += Args.empty() ? "" : ", ";
      Parameters += (typeOf(Piece).is(TypeKind::Float) ? "double " : "const chr::term &") + Formal;
      Statement += " << " + Formal;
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

Rule toCxx(const Rule &Source, const Program &Whole, CxxFile &File) {
  Rule Out = Source;
  Terms Guard{Out.Guard};
  nameVariables({&Out.Kept, &Out.Removed, &Guard, &Out.Body}, mayBeMacro);
  CxxConverter Convert(Whole, File);
  for (Terms *Heads : {&Out.Kept, &Out.Removed})
    for (Term &Head : *Heads)
      Head = Convert.atom(Head, true);
  Guard = Convert.guard(Guard[0]);
  for (Term &Goal : Out.Body)
    Goal = Convert.goal(Goal);
  std::erase(Out.Body, Term::boolean(true));
  Out.Guard = Guard.empty() ? Term::boolean(true) : Term::operation(Op::And, Guard);
  for (const Terms &Part : {Out.heads(), Guard, Out.Body})
    for (const Term &V : variablesOf(Part))
      if (V.name().str() != "_")
        File.variable(V.name());
  return Out;
}

} // namespace chrconf::prolog
