#include "verify/conflict/Variants.h"

namespace chrconf::verify {

using Palette = std::map<VarId, uint64_t>;

static uint64_t colourOf(const Term &T, const Palette &Variables) {
  if (!T.hasVariables())
    return T.hash();
  if (T.isVariable())
    return Variables.contains(T.id()) ? Variables.at(T.id()) : 0;
  uint64_t Colour = T.name().hash();
  for (const Term &Arg : T.args())
    Colour = mix(Colour, colourOf(Arg, Variables));
  return Colour;
}

Variant::Variant(Terms List, Terms Multiset, Budget &Work) {
  // As one term of the multiset, the list keeps its order. No atom has an empty name.
  Multiset.push_back(Term::compound({}, std::move(List)));
  constexpr size_t MaxParts = 4000; // `extend` recurses once for each.
  require(Multiset.size() <= MaxParts, "a state is too large");
  // A variable's colour is a hash of the places where it occurs. `extend` pairs only parts of equal
  // colour, and so seldom backtracks.
  Palette Variables;
  for (const Term &Part : Multiset) {
    Work.spend(4 + Part.size());
    uint64_t Place = colourOf(Part, {});
    forEachSubterm(Part, [&](const Term &T) {
      if (T.isVariable())
        Variables[T.id()] += Place = mix(Place, 1);
    });
  }
  std::multimap<uint64_t, Term> Sorted;
  for (const Term &Part : Multiset)
    Sorted.emplace(colourOf(Part, Variables), Part);
  for (const auto &[Colour, Part] : Sorted) {
    Parts.push_back(Part);
    Colours.push_back(Colour);
    Hash = mix(Hash, Colour);
  }
}

struct Variant::Renaming {
  Types How;
  std::vector<bool> Taken;
  std::map<VarId, VarId> Forward = {};
  std::map<VarId, VarId> Backward = {};

  bool relate(const Term &A, const Term &B) {
    if (!A.hasVariables() || !B.hasVariables())
      return A == B;
    if (A.isVariable() || B.isVariable())
      return A.kind() == B.kind() && (How == Types::Ignored || A.type() == B.type()) &&
             Forward.emplace(A.id(), B.id()).first->second == B.id() &&
             Backward.emplace(B.id(), A.id()).first->second == A.id();
    bool Related = A.arity() == B.arity() && A.withArgs(B.args()) == B;
    for (size_t I = 0; Related && I < A.arity(); ++I)
      Related = relate(A.arg(I), B.arg(I));
    return Related;
  }
};

bool Variant::extend(const Variant &Other, size_t Next, const Renaming &SoFar, Budget &Work) const {
  if (Next == Parts.size())
    return true;
  Terms Tried;
  const auto [Begin, End] = std::equal_range(Colours.begin(), Colours.end(), Colours[Next]);
  for (auto I = Begin - Colours.begin(); I < End - Colours.begin(); ++I) {
    if (SoFar.Taken[I] || contains(Tried, Other.Parts[I]))
      continue;
    Work.spend(4 + Parts[Next].size() + Tried.size() + SoFar.Forward.size());
    Tried.push_back(Other.Parts[I]);
    Renaming Longer = SoFar;
    Longer.Taken[I] = true;
    if (Longer.relate(Parts[Next], Other.Parts[I]) && extend(Other, Next + 1, Longer, Work))
      return true;
  }
  return false;
}

bool Variant::isSame(const Variant &Other, Types How, Budget &Work) const {
  return Colours == Other.Colours && extend(Other, 0, {How, std::vector<bool>(Parts.size())}, Work);
}

} // namespace chrconf::verify
