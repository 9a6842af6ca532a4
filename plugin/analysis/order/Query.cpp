#include "analysis/order/Query.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace chrconf {

/// The name for the next variable that was called \p Old: R, R2, ... for results, X, Y, Z, ... for
/// unknowns, and otherwise the author's name.
static Name freeName(Name Old, std::unordered_set<Name> &Taken) {
  static constexpr std::string_view Unknowns = "XYZWUV";
  std::string Stem = Old.str();
  while (!Stem.empty() && std::isdigit(static_cast<unsigned char>(Stem.back())) != 0)
    Stem.pop_back();
  if (Stem.empty() || Stem[0] == '_' ||
      (Stem.size() == 1 && Unknowns.find(Stem) != Unknowns.npos)) {
    for (const char Letter : Unknowns)
      if (const Name Free = std::string(1, Letter); Taken.insert(Free).second)
        return Free;
    Stem = "X";
  }
  Name Free = Stem;
  for (unsigned Suffix = 2; !Taken.insert(Free).second; ++Suffix)
    Free = Stem + std::to_string(Suffix);
  return Free;
}

Terms withTidyVariables(const Terms &Query) {
  std::unordered_map<VarId, Term> Renamed;
  std::unordered_set<Name> Taken;
  Terms Tidy;
  for (const Term &Atom : Query)
    Tidy.push_back(mapVariables(Atom, [&](const Term &V) {
      Term &New = Renamed[V.id()];
      if (!New)
        New = Term::variable(static_cast<VarId>(Renamed.size() - 1), freeName(V.name(), Taken),
                             V.type(), V.isGround());
      return New;
    }));
  return Tidy;
}

uint64_t hashOf(const Terms &Query) {
  uint64_t Hash = 0;
  for (const Term &Atom : Query)
    Hash = mix(Hash, Atom.hash());
  return Hash;
}

/// The ranges of \p Query that hold two or more facts and no command.
static std::vector<std::pair<ptrdiff_t, ptrdiff_t>> stretchesOf(const Terms &Query,
                                                                const InputSet &Inputs) {
  std::vector<std::pair<ptrdiff_t, ptrdiff_t>> Stretches;
  for (ptrdiff_t Begin = 0, End = 0; Begin < std::ssize(Query); Begin = ++End) {
    while (End < std::ssize(Query) && contains(Inputs.Facts, Query[End]))
      ++End;
    if (End - Begin > 1)
      Stretches.emplace_back(Begin, End);
  }
  return Stretches;
}

Terms inNaturalOrder(Terms Query, const InputSet &Inputs) {
  const auto Place = [&Inputs](const Term &Atom) {
    return std::find(Inputs.Facts.begin(), Inputs.Facts.end(), Symbol(Atom));
  };
  for (const auto &[Begin, End] : stretchesOf(Query, Inputs))
    std::sort(Query.begin() + Begin, Query.begin() + End, [&](const Term &A, const Term &B) {
      return Symbol(A) == B ? A < B : Place(A) < Place(B);
    });
  return withTidyVariables(Query);
}

std::vector<Terms> withOneFactMoved(const Terms &Query, const InputSet &Inputs) {
  std::vector<Terms> Orders;
  const auto Stretches = stretchesOf(Query, Inputs);
  for (ptrdiff_t Distance = 1; Distance < std::ssize(Query); ++Distance)
    for (const auto &[Begin, End] : Stretches)
      for (ptrdiff_t From = Begin; From + Distance < End; ++From)
        for (ptrdiff_t Turn = 1; Turn <= Distance; Turn += std::max<ptrdiff_t>(Distance - 1, 1)) {
          const auto First = Orders.emplace_back(Query).begin() + From;
          std::rotate(First, First + Turn, First + Distance + 1);
        }
  return Orders;
}

std::vector<Terms> alikeOrders(const Terms &Query, const InputSet &Inputs, size_t Most,
                               Random &Rng) {
  const auto Stretches = stretchesOf(Query, Inputs);
  size_t Count = 1;
  for (const auto &[Begin, End] : Stretches)
    for (ptrdiff_t Factor = 2; Factor <= End - Begin; ++Factor)
      Count = std::min(Count * Factor, Most + 2);

  std::vector<Terms> Orders;
  std::unordered_set<uint64_t> Seen = {hashOf(Query)};
  const auto Add = [&](const Terms &Order) {
    if (Seen.insert(hashOf(Order)).second)
      Orders.push_back(Order);
  };
  Terms Order = Query;
  if (Count <= Most + 1) {
    for (const auto &[Begin, End] : Stretches)
      std::sort(Order.begin() + Begin, Order.begin() + End);
    // The stretches turn like the wheels of an odometer.
    do
      Add(Order);
    while (std::any_of(Stretches.begin(), Stretches.end(), [&Order](const auto &Stretch) {
      return std::next_permutation(Order.begin() + Stretch.first, Order.begin() + Stretch.second);
    }));
    return Orders;
  }
  for (size_t Try = 0; Try < Most; ++Try) {
    for (const auto &[Begin, End] : Stretches) {
      if (Try == 0)
        std::reverse(Order.begin() + Begin, Order.begin() + End);
      for (ptrdiff_t Left = End - Begin; Try != 0 && Left > 1; --Left)
        std::swap(Order[Begin + Left - 1], Order[Begin + Rng.below(Left)]);
    }
    Add(Order);
  }
  return Orders;
}

bool Key::holdsIn(const Terms &Atoms) const {
  for (auto A = Atoms.begin(); A != Atoms.end(); ++A)
    for (auto B = Atoms.begin(); Constraint == *A && B != A; ++B)
      if (Constraint == *B && std::all_of(Arguments.begin(), Arguments.end(),
                                          [&](size_t I) { return A->arg(I) == B->arg(I); }))
        return false;
  return true;
}

Invariant Key::asInvariant(const Program &Source) const {
  const Term Like = Term::compound(Constraint.Functor, Terms(Constraint.Arity, Term::integer(0)));
  const std::vector<Parameter> &Parameters = Source.findConstraint(Like)->Parameters;
  // C++ can use only the variables that are declared, so the names are those of some head.
  Terms Names;
  for (const Rule &R : Source.Rules)
    for (const Term &Head : R.heads())
      if (Constraint == Head)
        Names.push_back(Head);
  std::unordered_set<Name> Taken = {"_", Name()};
  const auto NameAt = [&](size_t I) {
    for (const Term &Head : Names)
      if (Head.arg(I).isVariable() && Taken.insert(Head.arg(I).name()).second)
        return Head.arg(I).name();
    return freeName("K", Taken);
  };

  VarId Next = 0;
  Terms First;
  Terms Second;
  for (size_t I = 0; I < Parameters.size(); ++I) {
    const auto &[Ty, Ground] = Parameters[I];
    const bool IsKey = std::count(Arguments.begin(), Arguments.end(), I) != 0;
    First.push_back(Term::variable(Next++, IsKey ? NameAt(I) : "_", Ty, Ground));
    Second.push_back(IsKey ? First.back() : Term::variable(Next++, "_", Ty, Ground));
  }
  return {.Atoms = {Like.withArgs(First), Like.withArgs(Second)}};
}

} // namespace chrconf
