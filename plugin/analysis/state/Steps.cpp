#include "analysis/state/Steps.h"

#include "analysis/state/Symbol.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

class Matcher {
public:
  Matcher(const PreparedClause &C, const State &S, Theory &Logic, Matching How,
          const std::function<bool(const Match &)> &Visit)
      : C(C), S(S), Logic(Logic), How(How), Visit(Visit) {
    Found.Values.resize(C.Variables);
  }

  /// Matches the heads from \p Head on. Returns false if the visitor stopped the search.
  bool search(size_t Head) {
    if (Head == C.Heads.size())
      return !std::all_of(C.Guard.begin(), C.Guard.end(), [this](const Term &Test) {
        return require(Logic.simplifier().instantiate(Test, Found.Values));
      }) || Visit(Found);
    const std::optional<size_t> Previous = C.previousInClass(Head);
    const uint32_t First = Previous ? Found.Atoms[*Previous] + 1 : 0;
    for (uint32_t I = First; I < S.Atoms.size(); ++I) {
      Logic.budget().spend(1);
      if (Symbol(S.Atoms[I]) != C.Heads[Head] || isUsed(I) ||
          (I > First && S.Atoms[I - 1] == S.Atoms[I] && !isUsed(I - 1)))
        continue;
      const size_t TrailSize = Trail.size();
      const size_t OpenSize = Found.Open.size();
      Found.Atoms.push_back(I);
      if (match(C.Heads[Head], S.Atoms[I]) && !search(Head + 1))
        return false;
      Found.Atoms.pop_back();
      Found.Open.resize(OpenSize);
      for (; Trail.size() > TrailSize; Trail.pop_back())
        Found.Values[Trail.back()] = {};
    }
    return true;
  }

private:
  bool isUsed(uint32_t Atom) const {
    return std::find(Found.Atoms.begin(), Found.Atoms.end(), Atom) != Found.Atoms.end();
  }

  bool require(const Term &Condition) {
    if (Logic.entails(S.Constraints, Condition))
      return true;
    if (How == Matching::Entailed || Condition.isFalse() || !Condition.isGround())
      return false;
    Found.Open.push_back(Condition);
    return true;
  }

  bool match(const Term &P, const Term &T) {
    if (P.isVariable()) {
      if (const Term &Old = Found.Values[P.id()])
        return Old == T || require(Logic.simplifier().equate(Old, T));
      Found.Values[P.id()] = T;
      Trail.push_back(P.id());
      // A proof may assume that the query's variables are bound when they are needed as operands.
      // It may not assume that of the locals that a body made.
      const auto IsOpenLocal = [this](const Term &V) {
        return V.isVariable() && !V.isGround() && V.id() >= S.FirstLocal;
      };
      return admits(P.type(), T) && (!P.isGround() || T.isGround() || !anySubterm(T, IsOpenLocal));
    }
    if (!P.isCompound() || !T.isCompound())
      return !P.hasVariables() && (P == T || require(Logic.simplifier().equate(P, T)));
    if (Symbol(P) != T)
      return false;
    for (size_t I = 0; I < P.arity(); ++I)
      if (!match(P.arg(I), T.arg(I)))
        return false;
    return true;
  }

  const PreparedClause &C;
  const State &S;
  Theory &Logic;
  Matching How;
  const std::function<bool(const Match &)> &Visit;
  Match Found;
  std::vector<VarId> Trail;
};

} // namespace

void forEachMatch(const PreparedClause &C, const State &S, Theory &Logic, Matching How,
                  const std::function<bool(const Match &)> &Visit) {
  if (!S.Failed && !C.Unmodelled)
    Matcher(C, S, Logic, How, Visit).search(0);
}

State fire(const PreparedClause &C, const Match &Where, const State &S, Theory &Logic) {
  State Next{{}, S.Globals, S.Constraints, false, S.FirstLocal, S.NextVariable};
  Next.Atoms.reserve(S.Atoms.size() + C.Added.size());
  const auto Removed = Where.Atoms.begin() + static_cast<ptrdiff_t>(C.KeptCount);
  for (uint32_t I = 0; I < S.Atoms.size(); ++I)
    if (std::find(Removed, Where.Atoms.end(), I) == Where.Atoms.end())
      Next.Atoms.push_back(S.Atoms[I]);

  Bindings Values = Where.Values;
  for (const Term &Local : C.Locals)
    Values[Local.id()] = Next.freshVariable(Local);
  for (const Term &Atom : C.Added)
    Next.Atoms.push_back(Logic.simplifier().instantiate(Atom, Values));
  if (!C.Goals.empty()) {
    BuiltinStore Builtins(Logic, S.Constraints);
    for (const Term &Goal : C.Goals)
      Builtins.tell(substitute(Goal, Values));
    Next.update(Builtins);
  }
  Logic.budget().spend(Next.weight());
  Next.normalize();
  return Next;
}

} // namespace chrconf
