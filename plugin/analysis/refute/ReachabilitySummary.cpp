#include "analysis/refute/ReachabilitySummary.h"

namespace chrconf {

ReachabilitySummary::ReachabilitySummary(const State &S, RuleApplier &Applier)
    : Now(&S), MayFail(S.Failed) {
  Context &Ctx = Applier.context();
  std::unordered_map<Symbol, Terms> Present; // The atoms of the state, and of the live bodies.
  std::vector<Symbol> Pending;
  const auto Note = [&](const Term &Atom) {
    Present[Atom].push_back(Atom);
    if (std::find(Pending.begin(), Pending.end(), Atom) == Pending.end())
      Pending.emplace_back(Atom);
  };
  const auto IsPresent = [&](const Term &Head) {
    const Terms &Atoms = Present[Head];
    Ctx.Work.spend(Atoms.size());
    return std::any_of(Atoms.begin(), Atoms.end(), [&](const Term &T) { return !clash(Head, T); });
  };
  std::for_each(S.Atoms.begin(), S.Atoms.end(), Note);
  std::unordered_set<RuleId> Live;
  while (!Pending.empty() && !MayDoAnything) {
    const RuleIds &Users = Applier.index().users(Pending.back());
    Pending.pop_back();
    Ctx.Work.spend(4 + 4 * Users.size());
    for (const RuleId Id : Users) {
      const Rule &R = Ctx.rule(Id);
      if (!std::all_of(R.Kept.begin(), R.Kept.end(), IsPresent) ||
          !std::all_of(R.Removed.begin(), R.Removed.end(), IsPresent) || !Live.insert(Id).second)
        continue;
      Ctx.Work.spend(sizeOf(R));
      for (const Term &Head : R.Removed) {
        Removed.insert(Head);
        const auto IsAnother = [&Head](const Term &T) {
          return T.isCompound() && Symbol(T) == Head;
        };
        if (countOf(Head, R.Kept) == 0 && std::none_of(R.Body.begin(), R.Body.end(), IsAnother))
          Emptied.insert(Head);
      }
      for (const Term &Atom : addedAtoms(R)) {
        Added.insert(Atom);
        Note(Atom);
      }
      for (const PreparedClause &C : Ctx.clauses(Id)) {
        MayDoAnything |= static_cast<bool>(C.Unmodelled);
        MayFail |= !C.Goals.empty();
        MayBind |= !std::all_of(C.Goals.begin(), C.Goals.end(), std::mem_fn(&Term::isGround));
      }
    }
  }
}

/// Whether this state will always hold more atoms of some kind than the other ever can.
bool ReachabilitySummary::keepsMoreThan(const ReachabilitySummary &Other) const {
  const State &Theirs = *Other.Now;
  return std::any_of(Now->Atoms.begin(), Now->Atoms.end(), [&](const Term &Atom) {
    if (Emptied.contains(Atom) || Other.Added.contains(Atom))
      return false;
    if (Removed.contains(Atom))
      return countOf(Atom, Theirs.Atoms) == 0;
    if (countOf(Atom, Now->Atoms) > countOf(Atom, Theirs.Atoms))
      return true;
    if (Atom.hasVariables() && (MayBind || Other.MayBind))
      return false;
    const Term Wanted = anonymize(Atom, *Now);
    const auto Count = [&Wanted](const State &S, bool MayChange) {
      return std::count_if(S.Atoms.begin(), S.Atoms.end(), [&](const Term &T) {
        return Symbol(T) == Wanted &&
               ((MayChange && T.hasVariables()) || anonymize(T, S) == Wanted);
      });
    };
    return Count(*Now, false) > Count(Theirs, Other.MayBind);
  });
}

bool ReachabilitySummary::staysApartFrom(const ReachabilitySummary &Other) const {
  if (MayDoAnything || Other.MayDoAnything || (MayFail && Other.MayFail))
    return false;
  const State &Theirs = *Other.Now;
  if (Now->Failed || Theirs.Failed)
    return true;
  for (size_t I = 0; I < Now->Globals.size(); ++I) {
    const Term &A = Now->Globals[I];
    const Term &B = Theirs.Globals[I];
    if (MayBind || Other.MayBind ? clash(A, B) : anonymize(A, *Now) != anonymize(B, Theirs))
      return true;
  }
  return keepsMoreThan(Other) || Other.keepsMoreThan(*this);
}

} // namespace chrconf
