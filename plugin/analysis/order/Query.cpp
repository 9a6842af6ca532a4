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

std::vector<Terms> alikeOrders(const Terms &Query, const InputSet &Inputs, size_t Most,
                               Random &Rng) {
  std::vector<std::pair<ptrdiff_t, ptrdiff_t>> Stretches; // Of facts.
  size_t Count = 1;
  for (ptrdiff_t Begin = 0, End = 0; Begin < std::ssize(Query); Begin = ++End) {
    for (; End < std::ssize(Query) && contains(Inputs.Facts, Query[End]); ++End)
      Count = std::min(Count * (End - Begin + 1), Most + 2);
    if (End - Begin > 1)
      Stretches.emplace_back(Begin, End);
  }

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
