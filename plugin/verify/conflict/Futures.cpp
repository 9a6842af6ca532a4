#include "verify/conflict/Futures.h"

#include <deque>

namespace chrconf::verify {

/// A variable is known by the first variable of the query that has it for its value.
Term blurred(const Term &T, const Concrete &Owner) {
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

using States = std::deque<Concrete>;

/// Every state that \p Successors leads to from \p Root.
States closure(Session &Run, const Concrete &Root,
               const std::function<States(const Concrete &)> &Successors) {
  constexpr size_t MaxAtoms = 4'000'000; // In all states together.
  size_t Atoms = 0;
  States All = {Root};
  VariantSet Seen(Variant::Types::Compared, Run.Work);
  Seen.insert(Root.identity(Run.Work));
  for (size_t I = 0; I < All.size(); ++I) {
    beCertain(All[I].isExact());
    for (Concrete &Next : Successors(All[I])) {
      if (!Seen.insert(Next.identity(Run.Work)))
        continue;
      Atoms += 10 + Next.Atoms.size() + Next.Unlimited.size() + Next.Waiting.size();
      require(Atoms <= MaxAtoms, "a result reaches too many states");
      All.push_back(std::move(Next));
    }
  }
  return All;
}

States results(Session &Run, const Rule &Applied, const Concrete &S) {
  constexpr size_t MaxSteps = 100'000;
  States All;
  findStep(Run, Applied, S, Doubts::Throw, [&All](Concrete &&Next) {
    require(All.size() < MaxSteps, "a state has too many steps");
    All.push_back(std::move(Next));
    return false;
  });
  return All;
}

States reachable(Session &Run, const Concrete &Root) {
  return closure(Run, Root, [&Run](const Concrete &S) {
    States All;
    for (const Rule &Applied : Run.Source.Rules)
      for (Concrete &Next : results(Run, Applied, S))
        All.push_back(std::move(Next));
    return All;
  });
}

/// Drops the copies of atoms that are there any number of times.
Concrete absorbed(Concrete S) {
  std::sort(S.Unlimited.begin(), S.Unlimited.end());
  S.Unlimited.erase(std::unique(S.Unlimited.begin(), S.Unlimited.end()), S.Unlimited.end());
  std::erase_if(S.Atoms, [&S](const Term &Atom) {
    return std::binary_search(S.Unlimited.begin(), S.Unlimited.end(), Atom);
  });
  return S;
}

/// The steps of an abstract state. More atoms allow more steps, so if propagation only adds to it,
/// the larger state stands for all its successors.
States abstractSteps(Session &Run, const Concrete &S) {
  Concrete Larger = S;
  States Others;
  for (const Rule &Applied : Run.Source.Rules) {
    Concrete Supplied = S;
    for (const Term &Head : Applied.heads())
      for (const Term &Atom : S.Unlimited)
        if (functorOf(Atom) == functorOf(Head))
          Supplied.Atoms.push_back(Atom);
    Run.Work.spend(Supplied.Atoms.size() + S.Unlimited.size());
    for (Concrete &Next : results(Run, Applied, Supplied)) {
      if (Applied.isPropagation() && !Next.Failed) {
        const Terms Added(Next.Atoms.begin() + static_cast<ptrdiff_t>(Supplied.Atoms.size()),
                          Next.Atoms.end());
        // Each firing would make its own variables.
        beCertain(every(variablesOf(Added), [&S](const Term &V) { return V.id() < S.Unused; }));
        Next.Atoms.resize(Supplied.Atoms.size());
        if (Next.Atoms == Supplied.Atoms && Next.Globals == S.Globals &&
            Next.Waiting == S.Waiting && Next.Unlimited == S.Unlimited) {
          Larger.Unlimited = joined(std::move(Larger.Unlimited), Added);
          continue;
        }
        Next.Unlimited = joined(std::move(Next.Unlimited), Added);
      }
      Others.push_back(absorbed(std::move(Next)));
    }
  }
  Larger = absorbed(std::move(Larger));
  return Larger.Unlimited.size() > S.Unlimited.size() ? States{Larger} : Others;
}

/// Abstract states that stand for all that \p Root reaches, with their variables blurred.
States saturation(Session &Run, const Concrete &Root) {
  States All = closure(Run, Root, [&Run](const Concrete &S) { return abstractSteps(Run, S); });
  for (Concrete &S : All) {
    const Concrete Sharp = S;
    for (Terms *Part : {&S.Atoms, &S.Globals, &S.Unlimited})
      for (Term &T : *Part)
        T = blurred(T, Sharp);
    std::sort(S.Atoms.begin(), S.Atoms.end());
  }
  return All;
}

bool mayShareInstance(const Concrete &A, const Concrete &B) {
  const auto Counted = [&](Terms Atoms) {
    std::erase_if(Atoms, [&](const Term &Atom) {
      return contains(A.Unlimited, Atom) || contains(B.Unlimited, Atom);
    });
    return Atoms;
  };
  return A.Failed == B.Failed && A.Globals == B.Globals && Counted(A.Atoms) == Counted(B.Atoms);
}

} // namespace

void checkFinalStates(Session &Run, const Concrete &Left, const Concrete &Right) {
  for (RuleId Id = 0; Id < Run.Source.Rules.size(); ++Id)
    for (const Concrete *End : {&Left, &Right})
      if (findStep(Run, Run.Source.Rules[Id], *End, Doubts::Throw,
                   [](Concrete &&) { return true; }))
        throw Rejection{Run.rule(Id) + " applies to a result that is said to be final"};
  require(!Left.appearance(Run.Work).isSame(Right.appearance(Run.Work), Variant::Types::Ignored,
                                            Run.Work),
          "the two results are the same");
}

void checkExhausted(Session &Run, const Concrete &Left, const Concrete &Right) {
  VariantSet FromLeft(Variant::Types::Ignored, Run.Work);
  for (const Concrete &S : reachable(Run, Left))
    FromLeft.insert(S.appearance(Run.Work));
  for (const Concrete &S : reachable(Run, Right))
    require(!FromLeft.contains(S.appearance(Run.Work)), "the two results reach a common state");
}

void checkSaturated(Session &Run, const Concrete &Left, const Concrete &Right) {
  const States FromLeft = saturation(Run, Left);
  for (const Concrete &B : saturation(Run, Right)) {
    for (const Concrete &A : FromLeft) {
      Run.Work.spend(4 + (A.Atoms.size() + B.Atoms.size()) *
                             (1 + A.Unlimited.size() + B.Unlimited.size()));
      require(!mayShareInstance(A, B), "the two results may reach a common state");
    }
  }
}

} // namespace chrconf::verify
