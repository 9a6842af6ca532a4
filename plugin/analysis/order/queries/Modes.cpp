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
    for (auto Next = Definitions.rbegin(); Next != Definitions.rend(); ++Next) {
      Work.spend(8 * (1 + Next->Uses.size() + Next->Variables));
      Changed |= read(*Next);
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

void Modes::readCall(const Term &Goal, std::vector<bool> &Read, std::vector<bool> &Written) {
  const auto Known = Accesses.find(Goal);
  const std::string_view Signature = Known == Accesses.end() ? librarySignature(Goal) : "";
  for (size_t I = 0; I < Goal.arity(); ++I) {
    const Term &Arg = Goal.arg(I);
    if (Arg.isVariable() && Known != Accesses.end()) {
      Read[Arg.id()] = Read[Arg.id()] || Known->second[I].Read;
      Written[Arg.id()] = Written[Arg.id()] || Known->second[I].Written;
    } else if (Arg.isVariable() && !Signature.empty()) {
      (std::islower(Signature[I]) != 0 ? Written : Read)[Arg.id()] = true;
    }
  }
}

bool Modes::read(const Definition &Next) {
  using Kind = GoalUse::Kind;
  const std::vector<size_t> InHeads = occurrenceCounts(Next.Heads, Next.Variables);
  const std::vector<size_t> InKept = occurrenceCounts(
      {Next.Heads.begin(), Next.Heads.begin() + static_cast<ptrdiff_t>(Next.KeptCount)},
      Next.Variables);
  std::vector<bool> Read(Next.Variables);
  std::vector<bool> Written(Next.Variables);
  for (VarId Id = 0; Id < Next.Variables; ++Id)
    Read[Id] = Next.IsRule && InHeads[Id] > 1;
  for (const auto &[Form, Left, Right, Relation] : Next.Uses) {
    if (Form == Kind::Call) {
      readCall(Left, Read, Written);
    } else if (Form != Kind::Unify) {
      markVariables(Left, Form == Kind::Assign ? Written : Read);
      if (Right)
        markVariables(Right, Read);
    }
  }

  // Of the two sides of an equation, the one that is less likely to have a value is bound.
  const auto Likelihood = [&](const Term &Side) {
    if (!Side.isVariable() || Side.isGround())
      return 4;
    return InHeads[Side.id()] == 0 ? 3 : Read[Side.id()] ? 2 : InKept[Side.id()] != 0 ? 1 : 0;
  };
  for (const auto &[Form, Left, Right, Relation] : Next.Uses) {
    if (Form != Kind::Unify)
      continue;
    const int OfLeft = Likelihood(Left);
    const int OfRight = Likelihood(Right);
    if (OfLeft <= OfRight && Left.isVariable())
      Written[Left.id()] = true;
    if ((OfRight < OfLeft || (OfRight == OfLeft && OfRight != 0)) && Right.isVariable())
      Written[Right.id()] = true;
  }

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
                           (!Arg.isVariable() || InHeads[Arg.id()] > 1);
      Access &Place = at(Head, I);
      Raise(Place.Written, !Place.Fixed && (IsBuilt || (Arg.isVariable() && Written[Arg.id()])));
      Place.Joined |= Next.IsRule && (!Arg.isVariable() || InHeads[Arg.id()] > 1);
      Place.TestedUnbound |=
          std::any_of(Next.Uses.begin(), Next.Uses.end(), [&](const GoalUse &Use) {
            return Use.Form == Kind::TestUnbound && Use.Left == Arg;
          });
      const auto Computes = [&Arg](const GoalUse &Use) {
        const bool InLeft = Use.Form == Kind::Compare || Use.Form == Kind::Evaluate;
        const bool InRight = Use.Form == Kind::Compare || Use.Form == Kind::Assign;
        return (InLeft && occurs(Arg.id(), Use.Left)) || (InRight && occurs(Arg.id(), Use.Right));
      };
      Place.NeedsValue |=
          !Arg.isVariable() ||
          (!Place.TestedUnbound && std::any_of(Next.Uses.begin(), Next.Uses.end(), Computes));
      Raise(Place.Read, Arg.isVariable() ? Read[Arg.id()] : !IsBuilt);
    }
  }
  return Changed;
}

} // namespace chrconf
