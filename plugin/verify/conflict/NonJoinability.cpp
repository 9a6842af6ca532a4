#include "verify/conflict/NonJoinability.h"

#include <deque>

namespace chrconf::verify {

Term withQueryVariables(const Term &T, const ConcreteState &Owner) {
  return mapVariables(T, [&Owner](const Term &V) {
    const auto Global = std::find(Owner.Globals.begin(), Owner.Globals.end(), V);
    return Term::variable(static_cast<VarId>(Global - Owner.Globals.begin()), {});
  });
}

namespace {

class VariantSet {
public:
  VariantSet(Variant::Types How, Budget &Work) : How(How), Work(Work) {}

  bool contains(const Variant &Item) const {
    const auto [Begin, End] = ByHash.equal_range(Item.hash());
    return std::any_of(Begin, End,
                       [&](const auto &Old) { return Old.second.isSame(Item, How, Work); });
  }
  bool insert(Variant Item) {
    const bool New = !contains(Item);
    if (New)
      ByHash.emplace(Item.hash(), std::move(Item));
    return New;
  }

private:
  Variant::Types How;
  Budget &Work;
  std::multimap<uint64_t, Variant> ByHash;
};

using States = std::deque<ConcreteState>;

/// Every state that \p Successors leads to from \p Root.
States closure(Session &Run, const ConcreteState &Root,
               const std::function<States(const ConcreteState &)> &Successors) {
  constexpr size_t MaxAtoms = 4'000'000; // In all states together.
  size_t Atoms = 0;
  States All = {Root};
  VariantSet Seen(Variant::Types::Compared, Run.Work);
  Seen.insert(Root.searchKey(Run.Work));
  for (size_t I = 0; I < All.size(); ++I) {
    requireCertain(All[I].isExact());
    for (ConcreteState &Next : Successors(All[I])) {
      if (!Seen.insert(Next.searchKey(Run.Work)))
        continue;
      Atoms += 10 + Next.Atoms.size() + Next.Persistent.size() + Next.Waiting.size();
      require(Atoms <= MaxAtoms, "a result reaches too many states");
      All.push_back(std::move(Next));
    }
  }
  return All;
}

States results(Session &Run, const Rule &Applied, const ConcreteState &S) {
  constexpr size_t MaxSteps = 100'000;
  States All;
  findStep(Run, Applied, S, IfUncertain::Throw, [&All](ConcreteState &&Next) {
    require(All.size() < MaxSteps, "a state has too many steps");
    All.push_back(std::move(Next));
    return false;
  });
  return All;
}

States reachable(Session &Run, const ConcreteState &Root) {
  return closure(Run, Root, [&Run](const ConcreteState &S) {
    States All;
    for (const Rule &Applied : Run.Source.Rules)
      for (ConcreteState &Next : results(Run, Applied, S))
        All.push_back(std::move(Next));
    return All;
  });
}

/// Drops the copies of atoms that are there any number of times.
ConcreteState absorbed(ConcreteState S) {
  std::sort(S.Persistent.begin(), S.Persistent.end());
  S.Persistent.erase(std::unique(S.Persistent.begin(), S.Persistent.end()), S.Persistent.end());
  std::erase_if(S.Atoms, [&S](const Term &Atom) {
    return std::binary_search(S.Persistent.begin(), S.Persistent.end(), Atom);
  });
  return S;
}

/// What a step from \p S to \p Next adds, if the step can be repeated: it removes only persistent
/// atoms, binds nothing, and makes no variable. It has left the first \p Staying atoms of \p Next.
std::optional<Terms> addedForEver(const ConcreteState &S, const ConcreteState &Next,
                                  size_t Staying) {
  if (Next.Failed || Staying < S.Atoms.size() ||
      !std::equal(S.Atoms.begin(), S.Atoms.end(), Next.Atoms.begin()) ||
      Next.Globals != S.Globals || Next.Waiting != S.Waiting || Next.Persistent != S.Persistent)
    return std::nullopt;
  Terms Added(Next.Atoms.begin() + static_cast<ptrdiff_t>(Staying), Next.Atoms.end());
  if (!every(variablesOf(Added), [&S](const Term &V) { return V.id() < S.Unused; }))
    return std::nullopt;
  return Added;
}

/// The successors of an abstract state. If some steps can add persistent atoms and change nothing
/// else, the state with all of those is the only successor: more atoms only allow more steps.
States abstractSteps(Session &Run, const ConcreteState &S) {
  ConcreteState Larger = S;
  States Others;
  for (const Rule &Applied : Run.Source.Rules) {
    ConcreteState Supplied = S;
    for (const Term &Head : Applied.heads())
      for (const Term &Atom : S.Persistent)
        if (functorOf(Atom) == functorOf(Head))
          Supplied.Atoms.push_back(Atom);
    Run.Work.spend(Supplied.Atoms.size() + S.Persistent.size());
    for (ConcreteState &Next : results(Run, Applied, Supplied)) {
      if (const std::optional<Terms> Added =
              addedForEver(S, Next, Supplied.Atoms.size() - Applied.Removed.size())) {
        Larger.Persistent = joined(std::move(Larger.Persistent), *Added);
        continue;
      }
      if (Applied.isPropagation() && !Next.Failed) {
        const Terms Added(Next.Atoms.begin() + static_cast<ptrdiff_t>(Supplied.Atoms.size()),
                          Next.Atoms.end());
        // Atoms with new variables differ from firing to firing, so they are not copies of one
        // atom.
        requireCertain(
            every(variablesOf(Added), [&S](const Term &V) { return V.id() < S.Unused; }));
        Next.Atoms.resize(Supplied.Atoms.size());
        Next.Persistent = joined(std::move(Next.Persistent), Added);
      }
      Others.push_back(absorbed(std::move(Next)));
    }
  }
  Larger = absorbed(std::move(Larger));
  return Larger.Persistent.size() > S.Persistent.size() ? States{Larger} : Others;
}

/// Abstract states that stand for all that \p Root reaches, renamed by `withQueryVariables`.
States saturation(Session &Run, const ConcreteState &Root) {
  States All = closure(Run, Root, [&Run](const ConcreteState &S) { return abstractSteps(Run, S); });
  for (ConcreteState &S : All) {
    const ConcreteState Original = S;
    for (Terms *Part : {&S.Atoms, &S.Globals, &S.Persistent})
      for (Term &T : *Part)
        T = withQueryVariables(T, Original);
    std::sort(S.Atoms.begin(), S.Atoms.end());
  }
  return All;
}

bool mayShareInstance(const ConcreteState &A, const ConcreteState &B) {
  const auto Counted = [&](Terms Atoms) {
    std::erase_if(Atoms, [&](const Term &Atom) {
      return contains(A.Persistent, Atom) || contains(B.Persistent, Atom);
    });
    return Atoms;
  };
  return A.Failed == B.Failed && A.Globals == B.Globals && Counted(A.Atoms) == Counted(B.Atoms);
}

} // namespace

void checkFinalStates(Session &Run, const ConcreteState &Left, const ConcreteState &Right) {
  for (RuleId Id = 0; Id < Run.Source.Rules.size(); ++Id)
    for (const ConcreteState *End : {&Left, &Right})
      if (findStep(Run, Run.Source.Rules[Id], *End, IfUncertain::Throw,
                   [](ConcreteState &&) { return true; }))
        throw Rejection{Run.rule(Id) + " applies to a result that is said to be final"};
  require(!Left.observablePart(Run.Work).isSame(Right.observablePart(Run.Work),
                                                Variant::Types::Ignored, Run.Work),
          "the two results are the same");
}

void checkExhausted(Session &Run, const ConcreteState &Left, const ConcreteState &Right) {
  VariantSet FromLeft(Variant::Types::Ignored, Run.Work);
  for (const ConcreteState &S : reachable(Run, Left))
    FromLeft.insert(S.observablePart(Run.Work));
  for (const ConcreteState &S : reachable(Run, Right))
    require(!FromLeft.contains(S.observablePart(Run.Work)), "the two results reach a common state");
}

/// A result that is one of several stays among its side's answers, unless it fails. The other side
/// has no answers but those that its result reaches.
void checkAnswers(Session &Run, const ConcreteState &Left, const ConcreteState &Right) {
  require(!Left.IsOneOfSeveral || !Right.IsOneOfSeveral,
          "both derivations leave other answers aside");
  for (const ConcreteState *End : {&Left, &Right})
    if (End->IsOneOfSeveral)
      require(!some(reachable(Run, *End), std::mem_fn(&ConcreteState::Failed)),
              "the answer that one derivation follows may fail");
  checkExhausted(Run, Left, Right);
}

void checkSaturated(Session &Run, const ConcreteState &Left, const ConcreteState &Right) {
  const States FromLeft = saturation(Run, Left);
  for (const ConcreteState &B : saturation(Run, Right)) {
    for (const ConcreteState &A : FromLeft) {
      Run.Work.spend(4 + (A.Atoms.size() + B.Atoms.size()) *
                             (1 + A.Persistent.size() + B.Persistent.size()));
      require(!mayShareInstance(A, B), "the two results may reach a common state");
    }
  }
}

} // namespace chrconf::verify
