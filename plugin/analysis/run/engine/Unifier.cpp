#include "analysis/run/engine/Unifier.h"

#include <algorithm>

namespace chrconf::engine {

using machine::AtomId;

bool liesIn(const Type &Ty, const Term &Value) {
  if (!Ty.isScalar() || Value.isCompound())
    return !Ty.isScalar();
  const Type &Own = Value.domain();
  return Ty.is(TypeKind::Integer) ? Own.is(TypeKind::Integer) && Ty.fits(Value.intValue())
                                  : Ty.overlaps(Own);
}

/// The type of the values that are of both types, if there are any.
static std::optional<Type> intersection(const Type &A, const Type &B) {
  if (!A.isScalar() || A == B)
    return B;
  if (!B.isScalar())
    return A;
  // The engine keeps these as ranges. Enums and `uint64_t` are types apart.
  const auto IsRange = [](const Type &Ty) {
    return Ty.is(TypeKind::Integer) && Ty.Spelling.empty() && (Ty.Signed || Ty.Bits < 64);
  };
  if (!IsRange(A) || !IsRange(B))
    return std::nullopt;
  if (A.includes(B) || B.includes(A))
    return A.includes(B) ? B : A;
  const auto Digits = [](const Type &Ty) { return Ty.Bits == 0 ? 64 : Ty.Bits - int{Ty.Signed}; };
  return Type::integer(static_cast<uint8_t>(std::min(Digits(A), Digits(B))), /*Signed=*/false);
}

Unifier::Facts &Unifier::factsOf(const Term &Variable) {
  if (ByVariable.size() < Variables.size())
    ByVariable.resize(Variables.size());
  Facts &Known = ByVariable[Variable.id()];
  if (Known.Created == 0)
    Known.Created = ++Clock;
  return Known;
}

void Unifier::noteVariables(const Term &Goal) {
  if (!Goal.hasVariables())
    return;
  M.work().spend();
  if (Goal.isVariable())
    factsOf(Goal);
  for (const Term &Arg : Goal.args())
    noteVariables(Arg);
}

Term Unifier::fresh(const Type &Ty) {
  Term Made = Variables.fresh(Ty);
  factsOf(Made);
  return Made;
}

bool Unifier::unify(const Term &A, const Term &B) {
  const bool Unified = unifyParts(A, B);
  restampWoken();
  return Unified;
}

bool Unifier::unifyParts(const Term &A, const Term &B) {
  std::vector<std::pair<Term, Term>> Pending;
  for (std::pair Next(A, B);; Next = std::move(Pending.back()), Pending.pop_back()) {
    M.work().spend();
    const Term Left = Variables.walk(Next.first);
    const Term Right = Variables.walk(Next.second);
    if (Left.isSameNode(Right)) {
      // They are one already.
    } else if (Left.isVariable() || Right.isVariable()) {
      if (!(Right.isVariable() ? bind(Right, Left) : bind(Left, Right)))
        return false;
    } else if (Left.isCompound() && Right.isCompound() && Symbol(Left) == Symbol(Right)) {
      for (size_t I = Left.arity(); I-- > 0;)
        Pending.emplace_back(Left.arg(I), Right.arg(I));
    } else if (!Variables.areIdentical(Left, Right)) {
      return false;
    }
    if (Pending.empty())
      return true;
  }
}

bool Unifier::bind(const Term &Variable, const Term &Value) {
  if (!Value.isVariable()) {
    if (!liesIn(Variable.domain(), Value) || Variables.occursIn(Variable.id(), Value))
      return false;
    assign(Variable, Value);
    return true;
  }
  // Union by rank. Between equals, the younger is bound.
  const Facts First = factsOf(Variable);
  const Facts Second = factsOf(Value);
  const bool KeepsFirst =
      First.Rank != Second.Rank ? First.Rank > Second.Rank : First.Created < Second.Created;
  const Term &From = KeepsFirst ? Value : Variable;
  const Term &To = KeepsFirst ? Variable : Value;
  if (!narrow(To, From.domain()))
    return false;
  factsOf(To).Rank += First.Rank == Second.Rank ? 1 : 0;
  assign(From, To);
  return true;
}

bool Unifier::narrow(const Term &Variable, const Type &Ty) {
  const std::optional<Type> Common = intersection(Variable.domain(), Ty);
  if (Common && *Common != Variable.domain())
    Variables.narrow(Variable, *Common);
  return Common.has_value();
}

void Unifier::assign(const Term &Variable, const Term &Value) {
  std::vector<AtomId> Watchers;
  Variables.listWatchers(Variable, Watchers);
  std::sort(Watchers.begin(), Watchers.end());
  Watchers.erase(std::unique(Watchers.begin(), Watchers.end()), Watchers.end());
  Variables.assign(Variable.id(), Value);
  for (const AtomId Atom : Watchers) {
    Variables.watch(Value, Atom);
    Variables.woken().push_back({Atom});
  }
}

bool Unifier::restrict(const Term &T, const Type &Ty) {
  const Term Top = Variables.walk(T);
  if (!Top.isVariable())
    return liesIn(Ty, Top);
  const bool IsPossible = narrow(Top, Ty);
  restampWoken();
  return IsPossible;
}

bool Unifier::canUnify(const Term &A, const Term &B) {
  const auto Needed = Variables.unifier(A, B);
  if (!Needed)
    return false;
  std::unordered_map<VarId, Type> Narrowed;
  const auto TypeOf = [&](const Term &V) -> Type & {
    return Narrowed.try_emplace(V.id(), V.domain()).first->second;
  };
  for (const auto &[Variable, Value] : *Needed) {
    if (!Value.isVariable()) {
      if (!liesIn(TypeOf(Variable), Value))
        return false;
      continue;
    }
    const std::optional<Type> Common = intersection(TypeOf(Variable), TypeOf(Value));
    if (!Common)
      return false;
    TypeOf(Value) = *Common;
  }
  return true;
}

void Unifier::restampWoken() {
  if (Variables.woken().empty())
    return;
  ByAtom.resize(M.store().size());
  ++Clock;
  for (const machine::Wakeup &Woken : Variables.woken())
    ByAtom[Woken.Atom] = {M.store().size() - 1, Clock};
}

void Unifier::sortAsIndexed(std::span<AtomId> Atoms) const {
  if (ByAtom.empty())
    return;
  M.work().spend(Atoms.size());
  const auto StampOf = [this](AtomId Id) {
    return Id < ByAtom.size() && ByAtom[Id].second != 0 ? ByAtom[Id] : Stamp(Id, 0);
  };
  std::sort(Atoms.begin(), Atoms.end(), [&](AtomId A, AtomId B) {
    return std::pair(StampOf(A), A) > std::pair(StampOf(B), B);
  });
}

} // namespace chrconf::engine
