#include "Generator.h"

#include "Interpreter.h"

#include <algorithm>

namespace chrconf::property {
namespace {

Term constant(Dice &Roll) { return Term::compound(Roll.among<Name>({"a", "a", "b"})); }

Term smallInteger(const Type &Ty, Dice &Roll) {
  return Term::integer(Ty.wrap(Roll.among<int>({0, 0, 1, 1, 2, 2, 3, -1, -2})), Ty);
}

/// Writes one rule or invariant. All integers of a program have one type.
class RuleWriter {
public:
  RuleWriter(const Program &Source, const Type &Integer, Dice &Roll)
      : Source(Source), Integer(Integer), Roll(Roll) {}

  Terms heads(size_t Count) {
    Terms Heads;
    for (size_t I = 0; I < Count; ++I) {
      const bool Repeats = I > 0 && Roll.percent(35);
      const Constraint Declared =
          Repeats ? *Source.findConstraint(Heads.back()) : Roll.among(Source.Constraints);
      Terms Args;
      for (const Parameter &P : Declared.Parameters)
        Args.push_back(pattern(P));
      Heads.push_back(Term::compound(Declared.Symbol, Args));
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
        Body.push_back(atom());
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
    const Term Operand = Roll.among(operands());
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

  Term atom() {
    const Constraint Declared = Roll.among(Source.Constraints);
    Terms Args;
    for (const Parameter &P : Declared.Parameters)
      Args.push_back(value(P));
    return Term::compound(Declared.Symbol, Args);
  }

  const Program &Source;
  Type Integer;
  Dice &Roll;
  Terms Variables;
};

/// Rules with unrelated heads rarely have peaks that join, so some are modelled on an earlier one.
Rule randomRule(const Program &Source, const Type &Integer, bool MayPropagate, Dice &Roll) {
  RuleWriter Writer(Source, Integer, Roll);
  Rule Out{.Label = "r" + std::to_string(Source.Rules.size())};
  Terms Heads;
  if (!Source.Rules.empty() && Roll.percent(25)) {
    const Rule Model = Roll.among(Source.Rules);
    Writer.adopt(Heads = Model.heads());
    const bool Negates = !Model.Guard.isTrue() && !Model.Guard.is(Op::Same) && Roll.percent(50);
    Out.Guard = Negates ? Term::operation(Op::Not, {Model.Guard}) : Writer.guard(60);
  } else if (Roll.percent(8)) {
    Out.Kept = Out.Removed = Writer.heads(1);
    return Out;
  } else {
    Heads = Writer.heads(Roll.among<size_t>({1, 1, 1, 1, 2, 2, 2, 3}));
    Out.Guard = Writer.guard(Integer.Bits == 0 ? 20 : 55);
  }
  const bool Propagates = MayPropagate && Roll.percent(35);
  const size_t Kept = Propagates ? Heads.size() : Roll.percent(50) ? Roll.below(Heads.size()) : 0;
  Out.Kept.assign(Heads.begin(), Heads.begin() + static_cast<ptrdiff_t>(Kept));
  Out.Removed.assign(Heads.begin() + static_cast<ptrdiff_t>(Kept), Heads.end());
  Out.Body = Writer.body(Propagates ? 1 : Roll.among<size_t>({0, 0, 1, 1, 1, 1, 2, 2}));
  if (!Propagates && Roll.percent(12))
    Writer.count(Out);
  return Out;
}

Term randomValue(const Parameter &P, bool Integers, Dice &Roll) {
  if (P.Ty.isScalar() || (Integers && Roll.percent(40)))
    return smallInteger(P.Ty.isScalar() ? P.Ty : Type::integer(64), Roll);
  if (Roll.percent(15))
    return Term::compound("f", {randomValue(P, Integers, Roll)});
  if (P.Ground || Roll.percent(35))
    return constant(Roll);
  const auto Id = static_cast<VarId>(Roll.below(4));
  return Term::variable(Id, "Q" + std::to_string(Id));
}

} // namespace

Program randomProgram(Dice &Roll) {
  const Type Integer =
      Roll.among<Type>({Type::integer(), Type::integer(), Type::integer(32), Type::integer(32),
                        Type::integer(64), Type::integer(32, false)});
  std::vector<Parameter> Palette = {{Integer, true}};
  if (Integer.Bits == 0) // No arithmetic.
    Palette = {{}, {}, {}, {Type::term(), true}};
  if (Integer.Bits == 64)
    Palette = {{Integer, true}, {}, {Type::term(), true}};

  Program Out{.Label = "random"};
  for (size_t I = 0, Count = 2 + Roll.below(3); I < Count; ++I) {
    Constraint &Declared = Out.Constraints.emplace_back();
    Declared.Symbol = std::string(1, static_cast<char>('p' + I));
    for (size_t Arity = Roll.among<size_t>({0, 1, 1, 1, 2}); Arity > 0; --Arity)
      Declared.Parameters.push_back(Roll.among(Palette));
  }
  const bool MayPropagate = Roll.percent(40);
  for (size_t Count = Roll.among<size_t>({1, 2, 2, 2, 3, 3, 4, 5}); Count > 0; --Count)
    Out.Rules.push_back(randomRule(Out, Integer, MayPropagate, Roll));
  for (size_t Count = Roll.among<size_t>({0, 0, 0, 0, 0, 1, 1, 2}); Count > 0; --Count) {
    RuleWriter Writer(Out, Integer, Roll);
    const Terms Atoms = Writer.heads(Roll.among<size_t>({1, 2, 2, 2}));
    Out.Invariants.push_back({{}, Atoms, Writer.guard(Atoms.size() == 1 ? 100 : 30)});
  }
  return Out;
}

Terms randomQuery(const Program &Source, Dice &Roll) {
  const bool Integers = Roll.percent(50);
  Terms Atoms;
  for (size_t Rules = Roll.percent(25) ? 3 : 2; Rules > 0; --Rules) {
    const Terms Heads = Source.Rules[Roll.below(Source.Rules.size())].heads();
    Terms Unused = Atoms;
    Roll.shuffle(Unused);
    Environment Values;
    for (const Term &Head : Heads) {
      const auto Shared = std::find_if(Unused.begin(), Unused.end(), [&](const Term &Atom) {
        Environment Trial = Values;
        return Roll.percent(70) && match(Head, Atom, Trial);
      });
      if (Shared != Unused.end()) {
        match(Head, *Shared, Values);
        Unused.erase(Shared);
        continue;
      }
      for (const Term &V : variablesOf({Head}))
        if (!Values.contains(V.id()))
          Values[V.id()] = randomValue({V.type(), V.isGround()}, Integers, Roll);
      Atoms.push_back(mapVariables(Head, [&Values](const Term &V) { return Values[V.id()]; }));
    }
  }
  return Atoms;
}

} // namespace chrconf::property
