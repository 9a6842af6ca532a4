// Draws the heads, the guard and the body of one well-typed rule or invariant.
#pragma once

#include "RandomSource.h"
#include "ir/Program.h"

namespace chrconf::property {

inline Term constant(RandomSource &Rng) { return Term::compound(Rng.among<Name>({"a", "a", "b"})); }

inline Term smallInteger(const Type &Ty, RandomSource &Rng) {
  return Term::integer(Ty.wrap(Rng.among<int>({0, 0, 1, 1, 2, 2, 3, -1, -2})), Ty);
}

/// All integers of a program have one type.
class RuleWriter {
public:
  RuleWriter(const Program &Source, const Type &Integer, RandomSource &Rng)
      : Source(Source), Integer(Integer), Rng(Rng) {}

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
      const bool Repeats = I > 0 && Rng.percent(35);
      Heads.push_back(
          head(Repeats ? *Source.findConstraint(Heads.back()) : Rng.among(Source.Constraints)));
    }
    return Heads;
  }

  /// Takes over the variables of another rule's heads.
  void adopt(const Terms &Heads) { Variables = variablesOf(Heads); }

  Term guard(size_t Chance) {
    if (Variables.empty() || !Rng.percent(Chance))
      return Term::boolean(true);
    const Term Subject = Rng.among(Variables);
    if (Subject.type().isScalar() || !Rng.percent(10))
      return condition(2);
    return Term::operation(Op::Same, {Subject, Term::compound("f", {newVariable({})})});
  }

  Terms body(size_t Goals) {
    Terms Body;
    while (Body.size() < Goals) {
      const Terms Open = fitting({});
      if (Rng.percent(5))
        Body.push_back(Term::boolean(false));
      else if (!Open.empty() && Rng.percent(20))
        Body.push_back(Term::operation(Op::Same, {Rng.among(Open), value({})}));
      else if (!operands().empty() && Rng.percent(5))
        Body.push_back(comparison());
      else
        Body.push_back(atom(Rng.among(Source.Constraints)));
    }
    return Body;
  }

  /// Makes \p R increment or decrement an integer of its last head, which may or may not run into a
  /// bound.
  void makeCounter(Rule &R) {
    Terms Args = R.Removed.back().args();
    if (Args.empty() || !Args.back().type().isScalar())
      return;
    const Op Bound = Rng.among<Op>({Op::Gt, Op::Ge, Op::Lt, Op::Ne});
    R.Guard = Term::operation(Bound, Integer, {Args.back(), Rng.among(integers())});
    const Op Move = Rng.percent(85) == (Bound == Op::Lt) ? Op::Add : Op::Sub;
    Args.back() = Term::operation(Move, Integer, {Args.back(), Term::integer(1, Integer)});
    R.Body = {R.Removed.back().withArgs(Args)};
  }

private:
  /// The integer variables so far, and one constant.
  Terms integers() {
    Terms Found = fitting({Integer, true});
    Found.push_back(smallInteger(Integer, Rng));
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
    if (Rng.percent(15))
      return P.Ty.isScalar() ? smallInteger(Integer, Rng) : constant(Rng);
    if (!P.Ty.isScalar() && Rng.percent(12))
      return Term::compound("f", {pattern(P)});
    const Terms Old = fitting(P);
    return !Old.empty() && Rng.percent(35) ? Rng.among(Old) : newVariable(P);
  }

  Term expression(int Depth) {
    if (operands().empty() || Rng.percent(20))
      return smallInteger(Integer, Rng);
    Term Operand = Rng.among(operands());
    if (Depth == 0 || Rng.percent(55))
      return Operand;
    const Op Code = Rng.among<Op>({Op::Add, Op::Add, Op::Add, Op::Sub, Op::Sub, Op::Sub, Op::Mul,
                                   Op::Div, Op::Rem, Op::Mod, Op::Min, Op::Max, Op::Abs, Op::Neg});
    if (Code == Op::Abs || Code == Op::Neg)
      return Term::operation(Code, Integer, {Operand});
    const Term Other = Rng.percent(50) ? smallInteger(Integer, Rng) : expression(Depth - 1);
    return Term::operation(Code, Integer,
                           Rng.percent(80) ? Terms{Operand, Other} : Terms{Other, Operand});
  }

  Term comparison() {
    const Op Code = Rng.among<Op>({Op::Lt, Op::Le, Op::Gt, Op::Ge, Op::Eq, Op::Ne});
    const Terms Sides = {Rng.percent(75) ? Rng.among(operands()) : expression(1), expression(1)};
    // On terms, `==` and `!=` are identity.
    if (isEquality(Code) && (!Sides[0].type().isScalar() || !Sides[1].type().isScalar()))
      return Term::operation(Code == Op::Eq ? Op::Same : Op::Apart, Sides);
    return Term::operation(Code, Integer, Sides);
  }

  Term condition(int Depth) {
    if (Depth > 0 && Rng.percent(20)) {
      const Op Code = Rng.among<Op>({Op::And, Op::Or});
      return Term::operation(Code, {condition(Depth - 1), condition(Depth - 1)});
    }
    if (Depth > 0 && Rng.percent(8))
      return Term::operation(Op::Not, {condition(Depth - 1)});
    const Term Subject = Rng.among(Variables);
    if (Subject.type().isScalar() || (!operands().empty() && Rng.percent(50)))
      return comparison();
    const Term Other = Rng.percent(50) ? Rng.among(Variables) : constant(Rng);
    return Term::operation(Rng.percent(50) ? Op::Same : Op::Apart, {Subject, Other});
  }

  Term value(const Parameter &P) {
    if (P.Ty.isScalar() || (Integer.Bits == 64 && !operands().empty() && Rng.percent(15))) {
      const Term Number = expression(2);
      return P.Ty.includes(Number.type())
                 ? Number
                 : Term::operation(Op::Add, Integer, {Number, Term::integer(1, Integer)});
    }
    if (Rng.percent(12))
      return Term::compound("f", {value(P)});
    if (!P.Ground && Rng.percent(10))
      return newVariable(P);
    const Terms Old = fitting(P);
    return !Old.empty() && Rng.percent(80) ? Rng.among(Old) : constant(Rng);
  }

  const Program &Source;
  Type Integer;
  RandomSource &Rng;
  Terms Variables;
};

} // namespace chrconf::property
