#include "analysis/state/PreparedClause.h"

#include "analysis/state/Symbol.h"
#include "theory/Conditions.h"

namespace chrconf {

/// Extends \p Swap to exchange \p A and \p B.
static bool exchange(const Term &A, const Term &B, Bindings &Swap) {
  if (A.isVariable() && B.isVariable()) {
    if ((Swap[A.id()] && Swap[A.id()] != B) || (Swap[B.id()] && Swap[B.id()] != A))
      return false;
    Swap[A.id()] = B;
    Swap[B.id()] = A;
    return typeSignature(A) == typeSignature(B);
  }
  if (!A.isCompound() || !B.isCompound() || Symbol(A) != B)
    return A == B;
  for (size_t I = 0; I < A.arity(); ++I)
    if (!exchange(A.arg(I), B.arg(I), Swap))
      return false;
  return true;
}

static bool areInterchangeable(const Clause &C, size_t I, size_t J, Theory &Logic) {
  Bindings Swap(C.Variables);
  if (C.removes(I) != C.removes(J) || !exchange(C.Heads[I], C.Heads[J], Swap))
    return false;
  if (C.Heads[I] == C.Heads[J])
    return true;
  for (size_t K = 0; K < C.Heads.size(); ++K)
    if (K != I && K != J && substitute(C.Heads[K], Swap) != C.Heads[K])
      return false;
  const auto Unchanged = [&](const Terms &Part) {
    Terms Swapped;
    for (const Term &T : Part)
      Swapped.push_back(Logic.simplifier().instantiate(T, Swap));
    return std::is_permutation(Part.begin(), Part.end(), Swapped.begin());
  };
  const auto StaysPresumed = [&](const Term &Typed) {
    return std::any_of(C.Presumed.begin(), C.Presumed.end(), [&](const Term &Other) {
      return Other == substitute(Typed, Swap) && Other.type() == Typed.type();
    });
  };
  return !C.Unmodelled && Unchanged(C.Guard) && Unchanged(C.Added) && Unchanged(C.Goals) &&
         std::all_of(C.Presumed.begin(), C.Presumed.end(), StaysPresumed);
}

PreparedClause::PreparedClause(Clause Source, Theory &Logic) : Clause(std::move(Source)) {
  Locals = variablesOf(Heads);
  const auto InHeads = static_cast<ptrdiff_t>(Locals.size());
  for (const Terms *Part : {&Added, &Goals})
    for (const Term &T : *Part)
      collectVariables(T, Locals);
  Locals.erase(Locals.begin(), Locals.begin() + InHeads);

  for (uint32_t Head = 0; Head < Heads.size(); ++Head) {
    uint32_t First = 0;
    while (First < Head &&
           (Class[First] != First || !areInterchangeable(*this, First, Head, Logic)))
      ++First;
    Class.push_back(First);
  }
}

std::optional<size_t> PreparedClause::previousInClass(size_t Head) const {
  for (size_t Other = Head; Other-- > Class[Head];)
    if (Class[Other] == Class[Head])
      return Other;
  return std::nullopt;
}

bool PreparedClause::binds(const Term &Goal) const {
  if (!Goal.is(Op::Same) && !Goal.is(Op::Test) && !Goal.isVariable() &&
      !(Goal.is(Op::Not) && Goal.arg(0).isVariable()))
    return false;
  return anySubterm(Goal, [this](const Term &T) {
    return T.isVariable() && !T.isGround() && !contains(Locals, T);
  });
}

} // namespace chrconf
