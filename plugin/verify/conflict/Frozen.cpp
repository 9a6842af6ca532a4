// A difference that no rule can undo, judging only by the outlines of the atoms that can ever be
// present.
#include "verify/conflict/Futures.h"

#include <set>
#include <utility>

namespace chrconf::verify {

namespace {

/// All that the rules may still do to one state.
struct Prospects {
  const Concrete &Now;
  bool MayFail = Now.Failed;
  bool MayBind = false;
  std::set<Functor> Added = {};
  std::set<Functor> Removed = {};
  std::set<Functor> Drained = {}; ///< A step may remove the last atom of these.

  void allow(const Schema &C) {
    beCertain(!C.Unmodelled);
    MayFail |= !C.Goals.empty();
    MayBind |= !every(C.Goals, std::mem_fn(&Term::isGround));
    for (const Term &Atom : C.Added)
      Added.insert(functorOf(Atom));
    for (const Term &Atom : C.removed()) {
      Removed.insert(functorOf(Atom));
      const auto IsLike = [&Atom](const Term &T) { return functorOf(T) == functorOf(Atom); };
      if (!some(C.Added, IsLike) && !some(C.kept(), IsLike))
        Drained.insert(functorOf(Atom));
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
Prospects prospectsOf(Session &Run, const Concrete &S) {
  Prospects Out{S};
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
      for (const Schema &C : Run.clauses(Id)) {
        Out.allow(C);
        Possible = joined(std::move(Possible), C.Added);
      }
    }
  }
  return Out;
}

bool bindingsDiffer(const Prospects &A, const Prospects &B) {
  for (size_t I = 0; I < A.Now.Globals.size(); ++I) {
    const Term &Mine = A.Now.Globals[I];
    const Term &Theirs = B.Now.Globals[I];
    if (clash(Mine, Theirs) ||
        (!A.MayBind && !B.MayBind && blurred(Mine, A.Now) != blurred(Theirs, B.Now)))
      return true;
  }
  return false;
}

/// Whether \p Rich always holds more atoms like \p Atom than \p Poor ever can.
bool staysRicherIn(const Term &Atom, const Prospects &Rich, const Prospects &Poor) {
  if (Poor.Added.contains(functorOf(Atom)))
    return false;
  const auto Count = [&Atom](const Concrete &S, const auto &IsLike) {
    return std::count_if(S.Atoms.begin(), S.Atoms.end(), [&](const Term &Other) {
      return functorOf(Other) == functorOf(Atom) && IsLike(Other);
    });
  };
  const auto Any = [](const Term &) { return true; };
  if (Rich.Removed.contains(functorOf(Atom)))
    return !Rich.Drained.contains(functorOf(Atom)) && Count(Poor.Now, Any) == 0;
  if (Count(Rich.Now, Any) > Count(Poor.Now, Any))
    return true;
  if (Atom.hasVariables() && (Rich.MayBind || Poor.MayBind))
    return false;
  const Term Wanted = blurred(Atom, Rich.Now);
  return Count(Rich.Now, [&](const Term &T) { return blurred(T, Rich.Now) == Wanted; }) >
         Count(Poor.Now, [&](const Term &T) {
           return Poor.MayBind ? !clash(T, Wanted) : blurred(T, Poor.Now) == Wanted;
         });
}

bool staysRicher(const Prospects &Rich, const Prospects &Poor) {
  return some(Rich.Now.Atoms, [&](const Term &Atom) { return staysRicherIn(Atom, Rich, Poor); });
}

} // namespace

void checkFrozen(Session &Run, const Concrete &Left, const Concrete &Right) {
  const Prospects A = prospectsOf(Run, Left);
  const Prospects B = prospectsOf(Run, Right);
  require(!A.MayFail || !B.MayFail, "both results may fail");
  const size_t Atoms = Left.Atoms.size() + Right.Atoms.size();
  Run.Work.spend(4 * Atoms * Atoms);
  require(Left.Failed || Right.Failed || bindingsDiffer(A, B) || staysRicher(A, B) ||
              staysRicher(B, A),
          "rules may undo the difference between the results");
}

} // namespace chrconf::verify
