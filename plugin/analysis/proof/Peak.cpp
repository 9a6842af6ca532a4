#include "analysis/proof/Peak.h"

#include "analysis/state/Symbol.h"

namespace chrconf {

Term shift(const Term &T, VarId Offset) {
  return mapVariables(T, [Offset](const Term &V) {
    return Term::variable(V.id() + Offset, V.name(), V.type(), V.isGround());
  });
}

Diagram Peak::describe(Namer *Names) const {
  Diagram Out{.First = First->Rule,
              .Second = Second->Rule,
              .Alternatives = {First->Alternative, Second->Alternative},
              .Pairing = Paired,
              .Case = Names != nullptr ? Names->name(Case) : Case};
  const bool Shown = Names != nullptr && isModelled();
  if (Names != nullptr)
    Out.Ancestor = Names->snapshot(Ancestor);
  Out.Left = {{First->Rule, Shown ? Names->snapshot(Left) : Snapshot()}};
  Out.Right = {{Second->Rule, Shown ? Names->snapshot(Right) : Snapshot()}};
  return Out;
}

void assumeGuard(const PreparedClause &C, VarId Offset, BuiltinStore &Builtins) {
  for (const Term &Test : C.Guard)
    Builtins.tell(shift(Test, Offset));
  for (const Term &Variable : variablesOf(C.Heads))
    for (const Term &Typed : C.Presumed)
      if (Typed == Variable)
        Builtins.narrow(shift(Variable, Offset), Typed.type(), true);
}

static Bindings valuesOf(const PreparedClause &C, VarId Offset, BuiltinStore &Builtins) {
  Bindings Values(C.Variables);
  for (const Term &V : variablesOf(C.Heads))
    Values[V.id()] = Builtins.resolve(shift(V, Offset));
  return Values;
}

std::optional<Peak> makePeak(const PreparedClause &First, const PreparedClause &Second,
                             const Pairing &Paired, const Terms &Case, Theory &Logic) {
  const VarId Offset = First.Variables;
  BuiltinStore Builtins(Logic);
  Peak Out{&First, &Second, Paired, Case};
  Terms Atoms = First.Heads;
  for (uint32_t Head = 0; Head < Atoms.size(); ++Head)
    Out.LeftMatch.Atoms.push_back(Head);
  for (uint32_t Head = 0; Head < Second.Heads.size(); ++Head) {
    const Term Atom = shift(Second.Heads[Head], Offset);
    const auto Pair = std::find_if(Paired.begin(), Paired.end(),
                                   [Head](const auto &P) { return P.second == Head; });
    Out.RightMatch.Atoms.push_back(Pair != Paired.end() ? Pair->first : Atoms.size());
    if (Pair != Paired.end())
      Builtins.unify(Atoms[Pair->first], Atom);
    else
      Atoms.push_back(Atom);
  }
  assumeGuard(First, 0, Builtins);
  assumeGuard(Second, Offset, Builtins);
  for (const Term &Condition : Case)
    Builtins.tell(Condition);
  if (!Builtins.settle())
    return std::nullopt;

  Out.Ancestor = State::initial(Builtins.resolve(std::move(Atoms)), Builtins.constraints(),
                                Offset + Second.Variables);
  Logic.budget().spend(4 * Out.Ancestor.weight());
  Out.LeftMatch.Values = valuesOf(First, 0, Builtins);
  Out.RightMatch.Values = valuesOf(Second, Offset, Builtins);
  if (Out.isModelled()) {
    Out.Left = fire(First, Out.LeftMatch, Out.Ancestor, Logic);
    Out.Right = fire(Second, Out.RightMatch, Out.Ancestor, Logic);
  }
  return Out;
}

std::optional<Peak> mostGeneralStep(const PreparedClause &C, Theory &Logic) {
  Pairing Identity;
  for (uint32_t Head = 0; Head < C.Heads.size(); ++Head)
    Identity.emplace_back(Head, Head);
  return makePeak(C, C, Identity, {}, Logic);
}

namespace {

/// Enumerates the pairings of two clauses' heads. Pairings that differ only by interchangeable
/// heads are tried once: all that matters is how many heads of each class are paired with each
/// class of the other clause.
class PairingSearch {
public:
  PairingSearch(const PreparedClause &First, const PreparedClause &Second, Mirrors Mirrored,
                Theory &Logic, const std::function<bool(Peak &&)> &Visit)
      : First(First), Second(Second), Mirrored(Mirrored), Logic(Logic), Visit(Visit),
        Taken(Second.Heads.size()), Choice(First.Heads.size()) {
    for (const Term &Head : Second.Heads)
      Shifted.push_back(shift(Head, First.Variables));
  }

  bool search(uint32_t Head, const BuiltinStore &Equations) {
    Logic.budget().spend(2 + Shifted.size());
    if (Head == First.Heads.size())
      return finish();
    const std::optional<size_t> Previous = First.previousInClass(Head);
    for (uint32_t Other = 0; Other < Shifted.size(); ++Other) {
      const std::optional<size_t> OtherPrevious = Second.previousInClass(Other);
      if (Taken[Other] || Symbol(First.Heads[Head]) != Shifted[Other] ||
          (OtherPrevious && !Taken[*OtherPrevious]) ||
          (Previous && Second.Class[Other] < Choice[*Previous]))
        continue;
      BuiltinStore Extended = Equations;
      Extended.unify(First.Heads[Head], Shifted[Other]);
      if (Extended.failed())
        continue;
      Taken[Other] = true;
      Choice[Head] = Second.Class[Other];
      Paired.emplace_back(Head, Other);
      if (!search(Head + 1, Extended))
        return false;
      Paired.pop_back();
      Taken[Other] = false;
    }
    Choice[Head] = Shifted.size();
    return search(Head + 1, Equations);
  }

private:
  /// Whether this is a clause's trivial overlap with itself, or a mirror image to be dropped.
  bool isRedundant() const {
    if (&First != &Second)
      return false;
    Pairing Classes;
    Pairing Mirror;
    for (const auto &[InFirst, InSecond] : Paired) {
      Classes.emplace_back(First.Class[InFirst], First.Class[InSecond]);
      Mirror.emplace_back(First.Class[InSecond], First.Class[InFirst]);
    }
    if (Paired.size() == Shifted.size() && Classes == Mirror)
      return true;
    std::sort(Classes.begin(), Classes.end());
    std::sort(Mirror.begin(), Mirror.end());
    return Mirrored == Mirrors::Drop && Mirror < Classes;
  }

  bool finish() {
    const bool Critical = std::any_of(Paired.begin(), Paired.end(), [this](const auto &Pair) {
      return First.removes(Pair.first) || Second.removes(Pair.second);
    });
    if (!Critical || isRedundant())
      return true;
    std::optional<Peak> Made = makePeak(First, Second, Paired, {}, Logic);
    return !Made || Visit(std::move(*Made));
  }

  const PreparedClause &First;
  const PreparedClause &Second;
  Mirrors Mirrored;
  Theory &Logic;
  const std::function<bool(Peak &&)> &Visit;
  Terms Shifted;
  std::vector<bool> Taken;
  std::vector<size_t> Choice; ///< For each head of `First`, the class that it is paired with.
  Pairing Paired;
};

/// Whether some atom that \p Remover removes may be a head of \p Other.
bool competes(const PreparedClause &Remover, const PreparedClause &Other) {
  for (size_t Head = Remover.KeptCount; Head < Remover.Heads.size(); ++Head)
    for (const Term &OtherHead : Other.Heads)
      if (!clash(Remover.Heads[Head], OtherHead))
        return true;
  return false;
}

} // namespace

bool mayCompete(const PreparedClauses &First, const PreparedClauses &Second, Budget &Work) {
  for (const PreparedClause &A : First) {
    for (const PreparedClause &B : Second) {
      Work.spend(A.Heads.size() * B.Heads.size());
      if (competes(A, B) || competes(B, A))
        return true;
    }
  }
  return false;
}

bool forEachPeak(const PreparedClause &First, const PreparedClause &Second, Mirrors Mirrored,
                 Theory &Logic, const std::function<bool(Peak &&)> &Visit) {
  return (!competes(First, Second) && !competes(Second, First)) ||
         PairingSearch(First, Second, Mirrored, Logic, Visit).search(0, BuiltinStore(Logic));
}

bool forEachPeak(const PreparedClauses &First, const PreparedClauses &Second, Mirrors Mirrored,
                 Theory &Logic, const std::function<bool(Peak &&)> &Visit) {
  const bool SkipMirrors = &First == &Second && Mirrored == Mirrors::Drop;
  for (size_t I = 0; I < First.size(); ++I)
    for (size_t J = SkipMirrors ? I : 0; J < Second.size(); ++J)
      if (!forEachPeak(First[I], Second[J], Mirrored, Logic, Visit))
        return false;
  return true;
}

} // namespace chrconf
