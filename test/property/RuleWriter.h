// Draws the heads, the guard and the body of one well-typed rule or invariant.
#pragma once

#include "Dice.h"
#include "ir/Program.h"

namespace chrconf::property {

inline Term constant(Dice &Roll) { return Term::compound(Roll.among<Name>({"a", "a", "b"})); }

inline Term smallInteger(const Type &Ty, Dice &Roll) {
  return Term::integer(Ty.wrap(Roll.among<int>({0, 0, 1, 1, 2, 2, 3, -1, -2})), Ty);
}

/// All integers of a program have one type.
class RuleWriter {
public:
  RuleWriter(const Program &Source, const Type &Integer, Dice &Roll)
      : Source(Source), Integer(Integer), Roll(Roll) {}

  Term head(const Constraint &Declared) {
    Terms Args;
    for (const Parameter &P : Declared.Parameters)
      Args.push_back(pattern(P));
    return Term::compound(Declared.Symbol, Args);
  }

  Term atom(const Constraint &Declared) {
    Terms Args;
    for (const Parameter &P : Declared.Parameters)
      Args.push_back(value(P));
    return Term::compound(Declared.Symbol, Args);
  }

  Terms heads(size_t Count) {
    Terms Heads;
    for (size_t I = 0; I < Count; ++I) {
      const bool Repeats = I > 0 && Roll.percent(35);
      Heads.push_back(
          head(Repeats ? *Source.findConstraint(Heads.back()) : Roll.among(Source.Constraints)));
    }
    return Heads;
  }

  /// Takes over the variables of another rule's heads.
  void adopt(const Terms &Heads) { Variables = variablesOf(Heads); }

  Term guard(size_t Chance) {
    if (Variables.empty() || !Roll.percent(Chance))
      return Term::boolean(true);
    const Term Subject = Roll.among(Variables);
    if (Subject.type().isScalar() || !Roll.percent(10))
      return condition(2);
    return Term::operation(Op::Same, {Subject, Term::compound("f", {newVariable({})})});
  }

  Terms body(size_t Goals) {
    Terms Body;
    while (Body.size() < Goals) {
      const Terms Open = fitting({});
      if (Roll.percent(5))
        Body.push_back(Term::boolean(false));
      else if (!Open.empty() && Roll.percent(20))
        Body.push_back(Term::operation(Op::Same, {Roll.among(Open), value({})}));
      else if (!operands().empty() && Roll.percent(5))
        Body.push_back(comparison());
      else
        Body.push_back(atom(Roll.among(Source.Constraints)));
    }
    return Body;
  }

  /// Makes \p R move an integer of its last head, which may or may not run into a bound.
  void count(Rule &R) {
    Terms Args = R.Removed.back().args();
    if (Args.empty() || !Args.back().type().isScalar())
      return;
    const Op Bound = Roll.among<Op>({Op::Gt, Op::Ge, Op::Lt, Op::Ne});
    R.Guard = Term::operation(Bound, Integer, {Args.back(), Roll.among(integers())});
    const Op Move = Roll.percent(85) == (Bound == Op::Lt) ? Op::Add : Op::Sub;
    Args.back() = Term::operation(Move, Integer, {Args.back(), Term::integer(1, Integer)});
    R.Body = {R.Removed.back().withArgs(Args)};
  }

private:
  /// The integer variables so far, and one constant.
  Terms integers() {
    Terms Found = fitting({Integer, true});
    Found.push_back(smallInteger(Integer, Roll));
    return Found;
  }

  Term newVariable(const Parameter &P) {
    const auto Id = static_cast<VarId>(Variables.size());
    return Variables.emplace_back(
        Term::variable(Id, std::string(1, static_cast<char>('A' + Id)), P.Ty, P.Ground));
  }

  /// The variables so far that may stand in a parameter like \p P.
  Terms fitting(const Parameter &P) const {
    Terms Found = Variables;
    std::erase_if(Found, [&P](const Term &V) {
      return !P.Ty.includes(V.type()) || (P.Ground && !V.isGround());
    });
    return Found;
  }

  /// Integers within terms have 64 bits, so only such programs compute with terms.
  Terms operands() const { return fitting({Integer.Bits == 64 ? Type::term() : Integer, true}); }

  Term pattern(const Parameter &P) {
    if (Roll.percent(15))
      return P.Ty.isScalar() ? smallInteger(Integer, Roll) : constant(Roll);
    if (!P.Ty.isScalar() && Roll.percent(12))
      return Term::compound("f", {pattern(P)});
    const Terms Old = fitting(P);
    return !Old.empty() && Roll.percent(35) ? Roll.among(Old) : newVariable(P);
  }

  Term expression(int Depth) {
    if (operands().empty() || Roll.percent(20))
      return smallInteger(Integer, Roll);
    Term Operand = Roll.among(operands());
    if (Depth == 0 || Roll.percent(55))
      return Operand;
    const Op Code = Roll.among<Op>({Op::Add, Op::Add, Op::Add, Op::Sub, Op::Sub, Op::Sub, Op::Mul,
                                    Op::Div, Op::Rem, Op::Mod, Op::Min, Op::Max, Op::Abs, Op::Neg});
    if (Code == Op::Abs || Code == Op::Neg)
      return Term::operation(Code, Integer, {Operand});
    const Term Other = Roll.percent(50) ? smallInteger(Integer, Roll) : expression(Depth - 1);
    return Term::operation(Code, Integer,
                           Roll.percent(80) ? Terms{Operand, Other} : Terms{Other, Operand});
  }

  Term comparison() {
    const Op Code = Roll.among<Op>({Op::Lt, Op::Le, Op::Gt, Op::Ge, Op::Eq, Op::Ne});
    const Terms Sides = {Roll.percent(75) ? Roll.among(operands()) : expression(1), expression(1)};
    // On terms, `==` and `!=` are identity.
    if (Code <= Op::Ne && (!Sides[0].type().isScalar() || !Sides[1].type().isScalar()))
      return Term::operation(Code == Op::Eq ? Op::Same : Op::Apart, Sides);
    return Term::operation(Code, Integer, Sides);
  }

  Term condition(int Depth) {
    if (Depth > 0 && Roll.percent(20)) {
      const Op Code = Roll.among<Op>({Op::And, Op::Or});
      return Term::operation(Code, {condition(Depth - 1), condition(Depth - 1)});
    }
    if (Depth > 0 && Roll.percent(8))
      return Term::operation(Op::Not, {condition(Depth - 1)});
    const Term Subject = Roll.among(Variables);
    if (Subject.type().isScalar() || (!operands().empty() && Roll.percent(50)))
      return comparison();
    const Term Other = Roll.percent(50) ? Roll.among(Variables) : constant(Roll);
    return Term::operation(Roll.percent(50) ? Op::Same : Op::Apart, {Subject, Other});
  }

  Term value(const Parameter &P) {
    if (P.Ty.isScalar() || (Integer.Bits == 64 && !operands().empty() && Roll.percent(15))) {
      const Term Number = expression(2);
      return P.Ty.includes(Number.type())
                 ? Number
                 : Term::operation(Op::Add, Integer, {Number, Term::integer(1, Integer)});
    }
    if (Roll.percent(12))
      return Term::compound("f", {value(P)});
    if (!P.Ground && Roll.percent(10))
      return newVariable(P);
    const Terms Old = fitting(P);
    return !Old.empty() && Roll.percent(80) ? Roll.among(Old) : constant(Roll);
  }

  const Program &Source;
  Type Integer;
  Dice &Roll;
  Terms Variables;
};

} // namespace chrconf::property
