// Shows that no rule can undo a difference between two states, from an over-approximation of the
// rules that can ever fire in each.
#include "verify/conflict/NonJoinability.h"

#include <set>
#include <utility>

namespace chrconf::verify {

namespace {

/// An over-approximation of what any derivation can do to the state `Now`.
struct ReachabilitySummary {
  const ConcreteState &Now;
  bool MayFail = Now.Failed;
  bool MayBind = false;
  std::set<Functor> Added = {};
  std::set<Functor> Removed = {};
  std::set<Functor> MayRunOut = {}; ///< A step may remove the last atom of these.

  void allow(const ClassifiedClause &C) {
    requireCertain(!C.Unmodelled);
    MayFail |= !C.Goals.empty();
    MayBind |= !every(C.Goals, std::mem_fn(&Term::isGround));
    for (const Term &Atom : C.Added)
      Added.insert(functorOf(Atom));
    for (const Term &Atom : C.removed()) {
      Removed.insert(functorOf(Atom));
      const auto IsLike = [&Atom](const Term &T) { return functorOf(T) == functorOf(Atom); };
      if (!some(C.Added, IsLike) && !some(C.kept(), IsLike))
        MayRunOut.insert(functorOf(Atom));
    }
  }
};

/// Whether no bindings, on either side, make the two terms equal.
bool clash(const Term &A, const Term &B) {
  if (A.isVariable() || B.isVariable() || A.isOperation() || B.isOperation())
    return false;
  if (!A.isCompound() || !B.isCompound() || functorOf(A) != functorOf(B))
    return A != B;
  for (size_t I = 0; I < A.arity(); ++I)
    if (clash(A.arg(I), B.arg(I)))
      return true;
  return false;
}

/// A rule may fire if each head may match an atom of \p S, or of the body of such a rule.
ReachabilitySummary summaryOf(Session &Run, const ConcreteState &S) {
  ReachabilitySummary Out{S};
  Terms Possible = S.Atoms;
  const auto MayMatch = [&](const Term &Head) {
    Run.Work.spend(4 + Possible.size());
    return some(Possible, [&Head](const Term &Atom) { return !clash(Head, Atom); });
  };
  std::set<RuleId> Live;
  for (bool Grew = true; std::exchange(Grew, false);) {
    for (RuleId Id = 0; Id < Run.Source.Rules.size(); ++Id) {
      if (Live.contains(Id) || !every(Run.Source.Rules[Id].heads(), MayMatch))
        continue;
      Grew = Live.insert(Id).second;
      for (const ClassifiedClause &C : Run.clauses(Id)) {
        Out.allow(C);
        Possible = joined(std::move(Possible), C.Added);
      }
    }
  }
  return Out;
}

bool bindingsDiffer(const ReachabilitySummary &A, const ReachabilitySummary &B) {
  for (size_t I = 0; I < A.Now.Globals.size(); ++I) {
    const Term &OfFirst = A.Now.Globals[I];
    const Term &OfSecond = B.Now.Globals[I];
    if (clash(OfFirst, OfSecond) ||
        (!A.MayBind && !B.MayBind &&
         withQueryVariables(OfFirst, A.Now) != withQueryVariables(OfSecond, B.Now)))
      return true;
  }
  return false;
}

/// Whether every state reached from \p More holds more atoms like \p Atom than any from \p Fewer.
bool keepsMoreOf(const Term &Atom, const ReachabilitySummary &More,
                 const ReachabilitySummary &Fewer) {
  if (Fewer.Added.contains(functorOf(Atom)))
    return false;
  const auto Count = [&Atom](const ConcreteState &S, const auto &IsLike) {
    return std::count_if(S.Atoms.begin(), S.Atoms.end(), [&](const Term &Other) {
      return functorOf(Other) == functorOf(Atom) && IsLike(Other);
    });
  };
  const auto Any = [](const Term &) { return true; };
  if (More.Removed.contains(functorOf(Atom)))
    return !More.MayRunOut.contains(functorOf(Atom)) && Count(Fewer.Now, Any) == 0;
  if (Count(More.Now, Any) > Count(Fewer.Now, Any))
    return true;
  if (Atom.hasVariables() && (More.MayBind || Fewer.MayBind))
    return false;
  const Term Wanted = withQueryVariables(Atom, More.Now);
  return Count(More.Now, [&](const Term &T) { return withQueryVariables(T, More.Now) == Wanted; }) >
         Count(Fewer.Now, [&](const Term &T) {
           return Fewer.MayBind ? !clash(T, Wanted) : withQueryVariables(T, Fewer.Now) == Wanted;
         });
}

bool keepsMoreAtoms(const ReachabilitySummary &More, const ReachabilitySummary &Fewer) {
  return some(More.Now.Atoms, [&](const Term &Atom) { return keepsMoreOf(Atom, More, Fewer); });
}

} // namespace

void checkFrozen(Session &Run, const ConcreteState &Left, const ConcreteState &Right) {
  const ReachabilitySummary A = summaryOf(Run, Left);
  const ReachabilitySummary B = summaryOf(Run, Right);
  require(!A.MayFail || !B.MayFail, "both results may fail");
  const size_t Atoms = Left.Atoms.size() + Right.Atoms.size();
  Run.Work.spend(4 * Atoms * Atoms);
  require(Left.Failed || Right.Failed || bindingsDiffer(A, B) || keepsMoreAtoms(A, B) ||
              keepsMoreAtoms(B, A),
          "rules may undo the difference between the results");
}

} // namespace chrconf::verify
