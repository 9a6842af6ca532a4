#include "analysis/order/queries/Modes.h"

namespace chrconf {

static std::vector<size_t> occurrenceCounts(const Terms &Roots, VarId Variables) {
  std::vector<size_t> Counts(Variables);
  for (const Term &Root : Roots)
    forEachSubterm(Root, [&Counts](const Term &T) {
      if (T.isVariable()) {
        Counts.resize(std::max<size_t>(Counts.size(), T.id() + 1));
        ++Counts[T.id()];
      }
    });
  return Counts;
}

static void markVariables(const Term &T, std::vector<bool> &Marks) {
  forEachSubterm(T, [&Marks](const Term &Part) {
    if (Part.isVariable())
      Marks[Part.id()] = true;
  });
}

Modes::Modes(const Program &Source, const std::vector<Definition> &Definitions,
             const std::vector<Terms> &Authored, Budget &Work) {
  for (const Constraint &Declared : Source.Constraints)
    for (size_t I = 0; I < Declared.Parameters.size(); ++I)
      at({Declared.Symbol, Declared.Parameters.size()}, I).Fixed = Declared.Parameters[I].Ground;
  for (const Definition &Next : Definitions)
    for (const Term &Head : Next.Heads)
      Accesses[Head].resize(Head.arity());

  // A result is rarely handed on through more calls than this, from the last to the first.
  constexpr size_t MaxRounds = 8;
  bool Changed = true;
  for (size_t Round = 0; Changed && Round < MaxRounds; ++Round) {
    Changed = false;
    for (size_t I = Definitions.size(); I-- > 0;) {
      Work.spend(8 * (1 + Definitions[I].Uses.size() + Definitions[I].Variables));
      Changed |= read(Definitions[I]);
    }
  }

  for (const Terms &Query : Authored) {
    const std::vector<size_t> Counts = occurrenceCounts(Query, 0);
    for (const Term &Atom : Query)
      for (size_t I = 0; I < Atom.arity(); ++I) {
        const Term &Arg = Atom.arg(I);
        Access &Place = at(Atom, I);
        if (!Arg.isVariable() || Arg.isGround())
          ++Place.GivenValue;
        else
          ++(Counts[Arg.id()] == 1 ? Place.GivenFresh : Place.GivenShared);
      }
  }
}

Modes::Access &Modes::at(const Symbol &Callee, size_t Index) {
  std::vector<Access> &Places = Accesses[Callee];
  Places.resize(Callee.Arity);
  return Places[Index];
}

bool Modes::isAlwaysVariable(const Symbol &Constraint, size_t Index) const {
  const Access &Place = Accesses.at(Constraint)[Index];
  return !Place.Fixed && !Place.NeedsValue && Place.Joined && Place.GivenValue == 0 &&
         Place.GivenShared != 0;
}

ArgumentMode Modes::of(const Symbol &Constraint, size_t Index) const {
  const Access &Place = Accesses.at(Constraint)[Index];
  const size_t Variables = Place.GivenFresh + Place.GivenShared;
  if (isAlwaysVariable(Constraint, Index))
    return ArgumentMode::Unknown;
  if (Place.Fixed || (!Place.Written && !Place.TestedUnbound) ||
      (Place.GivenValue != 0 && Variables == 0))
    return ArgumentMode::Value;
  if (Variables != 0 && Place.GivenShared + Place.GivenValue == 0 && !Place.Joined)
    return ArgumentMode::Result;
  return Place.Read ? ArgumentMode::Unknown : ArgumentMode::Result;
}

void Modes::readCall(const Term &Goal, VariableUses &Uses) {
  const auto Known = Accesses.find(Goal);
  const std::string_view Signature = Known == Accesses.end() ? librarySignature(Goal) : "";
  for (size_t I = 0; I < Goal.arity(); ++I) {
    const Term &Arg = Goal.arg(I);
    if (Arg.isVariable() && Known != Accesses.end()) {
      Uses.Read[Arg.id()] = Uses.Read[Arg.id()] || Known->second[I].Read;
      Uses.Written[Arg.id()] = Uses.Written[Arg.id()] || Known->second[I].Written;
    } else if (Arg.isVariable() && !Signature.empty()) {
      (std::islower(Signature[I]) != 0 ? Uses.Written : Uses.Read)[Arg.id()] = true;
    }
  }
}

Modes::VariableUses Modes::usesIn(const Definition &Next) {
  using Kind = GoalUse::Kind;
  const std::vector<bool> None(Next.Variables);
  VariableUses Uses{occurrenceCounts(Next.Heads, Next.Variables), None, None, None, None};
  for (VarId Id = 0; Id < Next.Variables; ++Id)
    Uses.Read[Id] = Next.IsRule && Uses.InHeads[Id] > 1;
  for (const auto &[Form, Left, Right, Relation] : Next.Uses) {
    if (Form == Kind::Call) {
      readCall(Left, Uses);
    } else if (Form != Kind::Unify) {
      markVariables(Left, Form == Kind::Assign ? Uses.Written : Uses.Read);
      if (Right)
        markVariables(Right, Uses.Read);
    }
    if (Form == Kind::TestUnbound)
      markVariables(Left, Uses.TestedUnbound);
    if (Form == Kind::Compare || Form == Kind::Evaluate)
      markVariables(Left, Uses.Operand);
    if (Form == Kind::Compare || Form == Kind::Assign)
      markVariables(Right, Uses.Operand);
  }
  readEquations(Next, Uses);
  return Uses;
}

/// Of the two sides of an equation, the one that is less likely to have a value is bound.
void Modes::readEquations(const Definition &Next, VariableUses &Uses) {
  enum class HasValue : uint8_t { Unlikely, IfKept, IfRead, IfLocal, Certainly };
  const std::vector<size_t> InKept = occurrenceCounts(
      {Next.Heads.begin(), Next.Heads.begin() + static_cast<ptrdiff_t>(Next.KeptCount)},
      Next.Variables);
  const auto Likelihood = [&](const Term &Side) {
    if (!Side.isVariable() || Side.isGround())
      return HasValue::Certainly;
    if (Uses.InHeads[Side.id()] == 0)
      return HasValue::IfLocal;
    if (Uses.Read[Side.id()])
      return HasValue::IfRead;
    return InKept[Side.id()] != 0 ? HasValue::IfKept : HasValue::Unlikely;
  };
  for (const auto &[Form, Left, Right, Relation] : Next.Uses) {
    if (Form != GoalUse::Kind::Unify)
      continue;
    const HasValue OfLeft = Likelihood(Left);
    const HasValue OfRight = Likelihood(Right);
    if (OfLeft <= OfRight && Left.isVariable())
      Uses.Written[Left.id()] = true;
    if ((OfRight < OfLeft || (OfRight == OfLeft && OfRight != HasValue::Unlikely)) &&
        Right.isVariable())
      Uses.Written[Right.id()] = true;
  }
}

bool Modes::read(const Definition &Next) {
  const VariableUses Uses = usesIn(Next);
  bool Changed = false;
  const auto Raise = [&Changed](bool &Flag, bool Holds) {
    Changed |= Holds && !Flag;
    Flag |= Holds;
  };
  for (const Term &Head : Next.Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      const Term &Arg = Head.arg(I);
      // By convention a predicate's result is its last argument, which a clause's head may bind.
      const bool IsBuilt = !Next.IsRule && I != 0 && I + 1 == Head.arity() &&
                           (!Arg.isVariable() || Uses.InHeads[Arg.id()] > 1);
      Access &Place = at(Head, I);
      Raise(Place.Written,
            !Place.Fixed && (IsBuilt || (Arg.isVariable() && Uses.Written[Arg.id()])));
      Place.Joined |= Next.IsRule && (!Arg.isVariable() || Uses.InHeads[Arg.id()] > 1);
      Place.TestedUnbound |= Arg.isVariable() && Uses.TestedUnbound[Arg.id()];
      Place.NeedsValue |= !Arg.isVariable() || (!Place.TestedUnbound && Uses.Operand[Arg.id()]);
      Raise(Place.Read, Arg.isVariable() ? Uses.Read[Arg.id()] : !IsBuilt);
    }
  }
  return Changed;
}

} // namespace chrconf
