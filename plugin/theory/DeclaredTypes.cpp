#include "theory/DeclaredTypes.h"

#include "theory/Conditions.h"

namespace chrconf {

static const Constraint *constraintOf(const ArgumentType &Declared, const Program &Source) {
  for (const Constraint &C : Source.Constraints)
    if (C.Symbol == Declared.Of && C.Parameters.size() == Declared.Arity)
      return &C;
  return nullptr;
}

bool isWellFormed(const ArgumentType &Declared, const Program &Source) {
  const Constraint *Owner = constraintOf(Declared, Source);
  if (Owner == nullptr || Declared.Place >= Declared.Arity)
    return false;
  const auto IsConstant = [](const Term &T) { return !T.hasVariables() && !T.hasOperations(); };
  const Parameter &Place = Owner->Parameters[Declared.Place];
  return Place.Ground && (!Declared.isNatural() || Place.Ty == Type::integer()) &&
         std::all_of(Declared.Constants.begin(), Declared.Constants.end(), IsConstant);
}

static Term comparedWithZero(Op Code, const Term &Value) {
  return Term::operation(Code, Type::integer(), {Value, Term::integer(0)});
}

Invariant invariantOf(const ArgumentType &Declared, const Program &Source) {
  Terms Args;
  for (const Parameter &P : constraintOf(Declared, Source)->Parameters)
    Args.push_back(Term::variable(static_cast<VarId>(Args.size()),
                                  Args.size() == Declared.Place ? "X" : "_", P.Ty, P.Ground));
  const Term Subject = Args[Declared.Place];
  Terms Tests;
  for (const Term &Constant : Declared.Constants)
    Tests.push_back(Term::operation(Op::Apart, {Subject, Constant}));
  return {Source.Loc,
          {Term::compound(Declared.Of, std::move(Args))},
          Declared.isNatural() ? comparedWithZero(Op::Lt, Subject) : allOf(Tests)};
}

Program withinTypes(Program Source, const std::vector<uint32_t> &Chosen) {
  std::vector<const ArgumentType *> Naturals;
  for (const uint32_t Index : Chosen) {
    const ArgumentType &Declared = Source.Declared.ArgumentTypes[Index];
    Source.Declared.Invariants.push_back(invariantOf(Declared, Source));
    if (Declared.isNatural())
      Naturals.push_back(&Declared);
  }
  for (Rule &R : Source.Rules) {
    Terms Tests;
    for (const Term &Head : R.heads())
      for (const ArgumentType *Declared : Naturals)
        if (Symbol(Head) == Symbol(Declared->Of, Declared->Arity) &&
            isBoundInteger(Head.arg(Declared->Place)) && Head.arg(Declared->Place).isVariable())
          Tests.push_back(comparedWithZero(Op::Ge, Head.arg(Declared->Place)));
    if (!Tests.empty())
      R.Guard = Term::operation(Op::And, {allOf(Tests), R.Guard});
  }
  return Source;
}

} // namespace chrconf
