#include "theory/BuiltinStore.h"

#include "theory/Conditions.h"
#include "theory/TermOrder.h"

namespace chrconf {

Terms BuiltinStore::resolve(Terms All) {
  for (Term &T : All)
    T = resolve(T);
  return All;
}

void BuiltinStore::bind(VarId Id, const Term &Value) {
  Bindings Single(Id + 1);
  Single[Id] = Value;
  Logic.budget().spend(4 + Values.size() / 4);
  for (Term &Old : Values)
    if (Old && occurs(Id, Old))
      Old = Logic.simplifier().instantiate(Old, Single);
  Values.resize(std::max(Values.size(), Single.size()));
  Values[Id] = Value;
  Stale = true;
}

/// The type of the values that two overlapping types share. None if they share only 0.
static std::optional<Type> intersection(const Type &A, const Type &B) {
  if (B.includes(A) || A.includes(B))
    return B.includes(A) ? A : B;
  // An unsigned type, and a signed one that is no wider.
  const auto Bits = static_cast<uint8_t>((A.Signed ? A : B).Bits - 1);
  return Bits == 0 ? std::nullopt : std::optional(Type::integer(Bits, false));
}

void BuiltinStore::narrow(const Term &Variable, const Type &Ty, bool Ground) {
  const Term Now = resolve(Variable);
  if (!Ty.overlaps(Now.type()) || (Now.isCompound() && Ty.isScalar())) {
    Failed = true;
  } else if (Now.isVariable()) {
    const std::optional<Type> Narrow = intersection(Now.type(), Ty);
    if (!Narrow)
      bind(Now.id(), Term::integer(0, Now.type()));
    else if (*Narrow != Now.type() || (Ground && !Now.isGround()))
      bind(Now.id(), Term::variable(Now.id(), Now.name(), *Narrow, Ground || Now.isGround()));
  } else if (Now.type().is(TypeKind::Integer) && !isWithin(Ty, Now)) {
    requireInRange(Now, Ty);
  }
}

/// \p Value is an integer, and \p Ty an integer type with bounds.
void BuiltinStore::requireInRange(const Term &Value, const Type &Ty) {
  const Int Count = Int{1} << Ty.Bits;
  const Int Least = Ty.Signed ? -Count / 2 : 0;
  const Type Domain = Value.type();
  if (Domain.fits(Least - 1))
    tell(Term::operation(Op::Ge, Domain, {Value, Term::integer(Least, Domain)}));
  if (Domain.fits(Least + Count))
    tell(Term::operation(Op::Lt, Domain, {Value, Term::integer(Least + Count, Domain)}));
}

void BuiltinStore::makeGround(const Term &T) {
  if (T.isGround())
    return;
  if (T.isVariable())
    narrow(T, Type::term(), true);
  else if (T.isCompound())
    for (const Term &Arg : T.args())
      makeGround(Arg);
}

bool BuiltinStore::tryBind(const Term &Variable, const Term &Value) {
  if (!Variable.isVariable() || occurs(Variable.id(), Value))
    return false;
  const Type &Ty = Variable.domain();
  if (Value.isVariable()) {
    const Term &Older = Variable.id() < Value.id() ? Variable : Value;
    const Term &Newer = Variable.id() < Value.id() ? Value : Variable;
    narrow(Older, Newer.type(), Newer.isGround());
    bind(Newer.id(), resolve(Older));
    return true;
  }
  const bool Wider = !isWithin(Ty, Value);
  if (Wider && !(Ty.is(TypeKind::Integer) && Ty.Signed && Value.type().is(TypeKind::Integer)))
    return false;
  bind(Variable.id(), Value);
  if (Wider)
    requireInRange(Value, Ty);
  if (Variable.isGround())
    makeGround(Value);
  return true;
}

void BuiltinStore::keep(const Term &Condition) {
  const auto Holds = [this](const Term &C) {
    return std::find(Residual.begin(), Residual.end(), C) != Residual.end();
  };
  if (Holds(Condition))
    return;
  Failed |= Holds(negation(Condition));
  Residual.push_back(Condition);
  Unchecked = true;
}

void BuiltinStore::solve(const Term &A, const Term &B) {
  if (!tryBind(A, B) && !tryBind(B, A))
    keep(same(A, B));
}

void BuiltinStore::unify(const Term &A, const Term &B) {
  if (!Failed && A.isCompound() && B.isCompound() && A.name() == B.name() &&
      A.arity() == B.arity()) {
    for (size_t I = 0; I < A.arity() && !Failed; ++I)
      unify(A.arg(I), B.arg(I));
  } else if (!Failed) {
    assume(Logic.simplifier().equate(resolve(A), resolve(B)));
  }
}

void BuiltinStore::tell(const Term &Condition) {
  if (!Failed)
    assume(resolve(Condition));
}

/// \p Condition is resolved.
void BuiltinStore::assume(const Term &Condition) {
  if (Condition.isLiteral()) {
    Failed |= !Condition.isTrue();
  } else if (Condition.isVariable()) {
    solve(Condition, Term::boolean(true));
  } else if (Condition.is(Op::And)) {
    for (const Term &Part : Condition.args())
      tell(Part);
  } else if (Condition.is(Op::Same)) {
    solve(Condition.arg(0), Condition.arg(1));
  } else if (Condition.is(Op::Not) && Condition.arg(0).isVariable()) {
    solve(Condition.arg(0), Term::boolean(false));
  } else if (Condition.is(Op::IsInteger) || Condition.is(Op::IsNumber) ||
             Condition.is(Op::IsGround) || Condition.is(Op::IsAtom)) {
    const Term &Subject = Condition.arg(0);
    if (Condition.is(Op::IsInteger) || Condition.is(Op::IsNumber))
      narrow(Subject, Condition.is(Op::IsInteger) ? Type::integer() : Type::number(), true);
    makeGround(Subject);
    if (const Term Rest = resolve(Condition); !Rest.isTrue())
      keep(Rest);
  } else {
    keep(Condition);
  }
}

bool BuiltinStore::settle() {
  do {
    while (Stale && !Failed) {
      Stale = false;
      Terms Old;
      std::swap(Old, Residual);
      for (const Term &Condition : Old)
        tell(Condition);
    }
    if (Unchecked && !Failed)
      for (const Term &Implied : consequencesOfTermOrder(Residual, Logic.budget()))
        tell(Implied);
  } while (Stale && !Failed);
  if (Unchecked && !Failed) {
    Unchecked = false;
    std::sort(Residual.begin(), Residual.end());
    Failed = Logic.isUnsatisfiable(Residual);
  }
  return !Failed;
}

} // namespace chrconf
