// Measures of the kind `Integer`, in the multiset ordering: each added atom takes the place of a
// removed one that ranks no lower, or ranks below a removed one whose place is not taken.
#include "theory/Conditions.h"
#include "verify/proof/Termination.h"

namespace chrconf::verify {

namespace {

using Weight = Measure::Weight;

Term compute(Op Code, const Term &A, const Term &B) {
  return Term::operation(Code, Type::integer(), {A, B});
}

Term rankOf(const Weight &W, const Term &Atom) {
  Term Sum = Term::integer(W.Constant);
  for (size_t I = 0; I < Atom.arity(); ++I)
    if (W.Arguments[I] != 0)
      Sum = compute(Op::Add, Sum, compute(Op::Mul, Term::integer(W.Arguments[I]), Atom.arg(I)));
  return Sum;
}

/// The measured arguments that may be no integers, and would then make the rank infinite.
Terms possibleNonIntegers(const Weight &W, const Term &Atom) {
  Terms Found;
  for (size_t I = 0; I < Atom.arity(); ++I)
    if (W.Arguments[I] != 0 && !isBoundInteger(Atom.arg(I)))
      Found.push_back(Atom.arg(I));
  return Found;
}

class RankComparison {
public:
  RankComparison(Session &Run, const Measure &Level, const ClassifiedClause &C)
      : Run(Run), Level(Level), C(C), Old(measured(C.removed())), New(measured(C.Added)),
        Fates(Old.size(), Fate::Dropped) {}

  Change change() {
    if (!every(C.Added, [this](const Term &Atom) { return !isAnchor(Atom) || isPutBack(Atom); }))
      return Change::MayRise;
    return place(0);
  }

private:
  enum class Fate : uint8_t { Dropped, Replaced, Dominates };

  Terms measured(Terms Atoms) const {
    std::erase_if(Atoms, [this](const Term &Atom) { return weightOf(Level, Atom) == nullptr; });
    require(Atoms.size() <= limits::Nesting, "a rule adds too many atoms");
    return Atoms;
  }
  const Weight &weight(const Term &Atom) const { return *weightOf(Level, Atom); }

  bool isAnchor(const Term &Atom) const {
    return Level.Anchor && Functor(Level.Anchor->Symbol, Level.Anchor->Arity) == functorOf(Atom);
  }
  bool isPutBack(const Term &Atom) const {
    const Terms Removed = C.removed();
    return std::count(C.Added.begin(), C.Added.end(), Atom) <=
           std::count(Removed.begin(), Removed.end(), Atom);
  }

  bool entails(Op Code, const Term &A, const Term &B) {
    return Run.Logic.entails(C.Guard, Run.simplify(compute(Code, A, B)));
  }

  bool isBelow(const Term &Added, const Term &Removed) {
    if (!possibleNonIntegers(weight(Added), Added).empty() ||
        !possibleNonIntegers(weight(Removed), Removed).empty())
      return false;
    const Term Before = rankOf(weight(Removed), Removed);
    const auto IsAboveBound = [&](const Term &Rank) {
      return entails(Op::Ge, Rank, Term::integer(0));
    };
    const auto Bounds = [&](const Term &Head) {
      return isAnchor(Head) && possibleNonIntegers(*Level.Anchor, Head).empty() &&
             IsAboveBound(compute(Op::Add, Before, rankOf(*Level.Anchor, Head)));
    };
    return entails(Op::Lt, rankOf(weight(Added), Added), Before) &&
           (Level.Anchor ? some(C.Heads, Bounds) : IsAboveBound(Before));
  }

  /// Whether \p Added ranks no higher than \p Removed. A measured variable of \p Removed may be
  /// taken for an integer: if it is none, that atom's rank is infinite.
  bool isAtMost(const Term &Added, const Term &Removed) {
    if (Added == Removed)
      return true;
    const Terms Untyped = possibleNonIntegers(weight(Removed), Removed);
    if (!every(Untyped, std::mem_fn(&Term::isVariable)) ||
        !every(possibleNonIntegers(weight(Added), Added),
               [&](const Term &T) { return contains(Untyped, T); }))
      return false;
    Bindings AsIntegers(C.Variables);
    for (const Term &V : Untyped)
      AsIntegers[V.id()] = Term::variable(C.Variables + V.id(), {}, Type::integer(), true);
    return entails(Op::Le, rankOf(weight(Added), substitute(Added, AsIntegers)),
                   rankOf(weight(Removed), substitute(Removed, AsIntegers)));
  }

  /// Assigns each added atom, from \p Next on, to a removed one that bounds it, and returns the
  /// best change that any assignment shows. With an anchor, no two may share a removed atom: a rank
  /// is shown to fall only for the anchor in the head, and may stay at -1 for other anchors.
  Change place(size_t Next) {
    Run.Work.spend(4 + Old.size());
    if (Next == New.size()) {
      const bool Falls =
          contains(Fates, Fate::Dominates) || (!Level.Anchor && contains(Fates, Fate::Dropped));
      return Falls ? Change::Falls : Change::DoesNotRise;
    }
    Change Best = Change::MayRise;
    for (size_t I = 0; I < Old.size() && Best != Change::Falls; ++I) {
      const Fate Before = Fates[I];
      const bool Free = Before == Fate::Dropped;
      if ((Free || (Before == Fate::Dominates && !Level.Anchor)) && isBelow(New[Next], Old[I]))
        Fates[I] = Fate::Dominates;
      else if (Free && isAtMost(New[Next], Old[I]))
        Fates[I] = Fate::Replaced;
      else
        continue;
      Best = std::max(Best, place(Next + 1));
      Fates[I] = Before;
      // An atom that is put back unchanged is best assigned to its own removed copy.
      if (Best == Change::DoesNotRise && New[Next] == Old[I])
        break;
    }
    return Best;
  }

  Session &Run;
  const Measure &Level;
  const ClassifiedClause &C;
  Terms Old;
  Terms New;
  std::vector<Fate> Fates;
};

} // namespace

Change changeInRanks(Session &Run, const Measure &Level, const ClassifiedClause &C) {
  return RankComparison(Run, Level, C).change();
}

} // namespace chrconf::verify
