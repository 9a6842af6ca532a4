#include "machine/endless/ShapeStore.h"

namespace chrconf::machine {

size_t ShapeStore::add(Shape Atom, ConstraintId Constraint) {
  Entries.push_back({std::move(Atom), Constraint, Count::Single, ++Clock});
  return Entries.size() - 1;
}

void ShapeStore::release(size_t Index, Meter &Work) {
  const Entry Old = Entries[Index];
  if (!Old.isSingle())
    return;
  Entries[Index].Number = Count::Released;
  ++Version;
  allow(Old.Atom, Old.Constraint, Old.Age, Work);
}

void ShapeStore::widen(size_t Index, const Shape &By) {
  Entries[Index].Atom = Entries[Index].Atom.widenedBy(By);
  ++Version;
}

void ShapeStore::allow(const Shape &Atom, ConstraintId Constraint, uint32_t Age, Meter &Work) {
  // Atoms with different keys stay in different crowds, up to this many for a constraint.
  constexpr unsigned MaxCrowds = 24;
  unsigned Crowds = 0;
  std::pair<unsigned, size_t> Nearest(UINT32_MAX, 0);
  bool IsIncluded = false;
  for (size_t Index = 0; Index < Entries.size() && !IsIncluded; ++Index) {
    const Entry &Next = Entries[Index];
    if (!Next.isCrowd() || Next.Constraint != Constraint)
      continue;
    Work.spend(Atom.nodes());
    ++Crowds;
    IsIncluded = Next.Atom.includes(Atom);
    const std::pair Own(IsIncluded ? 0 : Next.Atom.distanceTo(Atom), Index);
    Nearest = IsIncluded ? Own : std::min(Nearest, Own);
  }
  Work.spend(1 + Entries.size() / 8);
  const auto [Distance, Index] = Nearest;
  if (Distance != 0 && Crowds < MaxCrowds) {
    Entries.push_back({Atom, Constraint, Count::Crowd, Age});
    ++Version;
    return;
  }
  if (!IsIncluded)
    widen(Index, Atom);
  if (Entries[Index].Age < Age) {
    Entries[Index].Age = Age;
    ++Version;
  }
}

} // namespace chrconf::machine
