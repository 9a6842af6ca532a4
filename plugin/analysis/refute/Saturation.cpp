// An abstract state marks each atom that is present any number of times, none included. More atoms
// allow more steps, so the abstract steps cover the real ones.
#include "analysis/refute/Saturation.h"

#include "analysis/run/Interpreter.h"
#include "theory/Conditions.h"

#include <deque>

namespace chrconf {

namespace {

Name marker() {
  static const Name Unlimited = "$unlimited";
  return Unlimited;
}
bool isMarked(const Term &Atom) { return Atom.name() == marker(); }

class SaturationSearch {
public:
  SaturationSearch(RuleApplier &Applier, size_t MaxStates)
      : Applier(Applier), MaxStates(MaxStates) {}

  /// Finds all abstract states that \p Root reaches. Returns false if there are too many, or if a
  /// step is not certain.
  bool explore(const State &Root) {
    add(Root);
    for (; !Queue.empty(); Queue.pop_front())
      if (Seen.size() > MaxStates || !expand(*Queue.front()))
        return false;
    return true;
  }

  std::vector<const State *> Covering; ///< The states that no other one is known to cover.

private:
  static State abstracted(State S) {
    Terms Unlimited;
    for (const Term &Atom : S.Atoms)
      if (isMarked(Atom) && !contains(Unlimited, Atom.arg(0)))
        Unlimited.push_back(Atom.arg(0));
    std::erase_if(S.Atoms, [&](const Term &T) { return isMarked(T) || contains(Unlimited, T); });
    for (const Term &Atom : Unlimited)
      S.Atoms.push_back(Term::compound(marker(), {Atom}));
    S.normalize();
    return S;
  }

  void add(const State &S) {
    Applier.context().Work.spend(S.weight() + S.Atoms.size() * S.Atoms.size() / 4);
    if (const auto [Entry, New] = Seen.insert(abstracted(S)); New)
      Queue.push_back(&*Entry);
  }

  /// \p S with as many copies of each marked atom as one rule can use.
  State unfolded(const State &S) const {
    State Out = S;
    for (const Term &Atom : S.Atoms) {
      if (!isMarked(Atom))
        continue;
      size_t Copies = 0;
      for (const RuleId Id : Applier.index().users(Atom.arg(0))) {
        const Rule &R = Applier.context().rule(Id);
        Copies = std::max(Copies, countOf(Atom.arg(0), R.Kept) + countOf(Atom.arg(0), R.Removed));
      }
      Out.Atoms.insert(Out.Atoms.end(), Copies, Atom.arg(0));
    }
    return Out;
  }

  /// Marks the atoms of \p To from \p First on, which a step from \p From added. False if they hold
  /// new variables.
  static bool markAdded(const State &From, State &To, size_t First) {
    for (size_t I = First; I < To.Atoms.size(); ++I) {
      if (anySubterm(To.Atoms[I],
                     [&](const Term &T) { return T.isVariable() && T.id() >= From.NextVariable; }))
        return false;
      To.Atoms[I] = Term::compound(marker(), {To.Atoms[I]});
    }
    return true;
  }

  /// Whether \p To has the atoms, bindings and waiting goals of \p S, and only more atoms.
  static bool extends(const State &To, const State &S) {
    return !To.Failed && To.Globals == S.Globals && To.Constraints == S.Constraints &&
           std::equal(S.Atoms.begin(), S.Atoms.end(), To.Atoms.begin());
  }

  /// Whether \p Step removes only copies of the marked atoms of \p S. It can then be repeated, as a
  /// propagation can.
  bool usesOnlyCopies(const Firing &Step, const State &S) const {
    const Context &Ctx = Applier.context();
    // The short search under `assume_confluent` goes without this argument.
    return !Ctx.Source.Declared.AssumeConfluent &&
           std::all_of(Step.Atoms.begin() + std::ssize(Ctx.rule(Step.Rule).Kept), Step.Atoms.end(),
                       [&S](uint32_t Atom) { return Atom >= S.Atoms.size(); });
  }

  bool expand(const State &S) {
    constexpr size_t MaxAtoms = 64;
    if (!isExact(S) || S.Atoms.size() > MaxAtoms)
      return false;
    const Configuration<AbstractSemantics> From(unfolded(S));
    const Interpreter<AbstractSemantics> Interp(Applier);
    // `Larger` becomes `S` with all that propagation can add without a binding, so it covers `S`.
    State Larger = S;
    std::vector<State> Successors;
    for (const RuleId Id : Applier.index().candidates(From.Atoms)) {
      const size_t Removed = Applier.context().rule(Id).Removed.size();
      const size_t FirstAdded = From.Atoms.size() - Removed;
      if (!Interp.forEachStep(From, Id, [&](const Firing &Step, auto Next) {
            if (!Next || (Removed == 0 && !markAdded(From, *Next, FirstAdded)))
              return false;
            State To = *Next;
            const bool Repeats = Removed == 0 ? extends(To, S)
                                              : usesOnlyCopies(Step, S) && extends(To, S) &&
                                                    markAdded(From, To, FirstAdded);
            if (Repeats)
              std::copy_if(
                  To.Atoms.begin(), To.Atoms.end(), std::back_inserter(Larger.Atoms),
                  [&](const Term &A) { return isMarked(A) && !contains(Larger.Atoms, A); });
            else
              Successors.push_back(std::move(*Next));
            return true;
          }))
        return false;
    }
    if (Larger.Atoms.size() > S.Atoms.size())
      Successors = {Larger};
    else
      Covering.push_back(&S);
    for (const State &Next : Successors)
      add(Next);
    return true;
  }

  RuleApplier &Applier;
  size_t MaxStates;
  std::unordered_set<State> Seen;
  std::deque<const State *> Queue;
};

} // namespace

std::optional<Saturation> Saturation::of(const State &S, RuleApplier &Applier, size_t MaxStates) {
  SaturationSearch All(Applier, MaxStates);
  if (!All.explore(S))
    return std::nullopt;
  Saturation Out;
  for (const State *Member : All.Covering) {
    AbstractState &Shown = Out.Reached.emplace_back(AbstractState{Member->Failed});
    for (const Term &Global : Member->Globals)
      Shown.Globals.push_back(anonymize(Global, *Member));
    for (const Term &Atom : Member->Atoms)
      (isMarked(Atom) ? Shown.Unlimited : Shown.Counted)
          .push_back(anonymize(isMarked(Atom) ? Atom.arg(0) : Atom, *Member));
    std::sort(Shown.Counted.begin(), Shown.Counted.end());
  }
  return Out;
}

bool Saturation::isDisjointFrom(const Saturation &Other, Budget &Work) const {
  for (const AbstractState &A : Reached) {
    for (const AbstractState &B : Other.Reached) {
      Work.spend(4 + A.Counted.size() * (1 + A.Unlimited.size()));
      const auto Limited = [&](Terms Atoms) {
        std::erase_if(Atoms, [&](const Term &T) {
          return contains(A.Unlimited, T) || contains(B.Unlimited, T);
        });
        return Atoms;
      };
      if (A.Failed == B.Failed && A.Globals == B.Globals &&
          Limited(A.Counted) == Limited(B.Counted))
        return false;
    }
  }
  return true;
}

} // namespace chrconf
