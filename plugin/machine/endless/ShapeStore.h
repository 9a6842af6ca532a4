// What is known of the store in round n of a loop, for every n from 0.
#pragma once

#include "machine/Meter.h"
#include "machine/RuleTable.h"
#include "machine/endless/Shape.h"

namespace chrconf::machine {

/// It stands for each store that has a different atom for each single entry, in the order of their
/// ages, and whose other atoms each belong to a crowd.
class ShapeStore {
public:
  enum class Count : uint8_t {
    Removed,  ///< No atom.
    Released, ///< No atom, but the one that it had may be in a crowd.
    Single,   ///< Just one atom.
    Crowd,    ///< Any number of atoms, or none.
  };
  struct Entry {
    Shape Atom;
    ConstraintId Constraint = 0;
    Count Number = Count::Single;
    /// A crowd's atoms are older than the single atoms of their constraint with a greater age.
    uint32_t Age = 0;

    bool isSingle() const { return Number == Count::Single; }
    bool isCrowd() const { return Number == Count::Crowd; }
  };

  const std::vector<Entry> &entries() const { return Entries; }
  const Entry &operator[](size_t Index) const { return Entries[Index]; }
  /// The age of the newest entry.
  uint32_t clock() const { return Clock; }
  /// It changes whenever the store comes to stand for more stores.
  uint64_t version() const { return Version; }

  /// Adds the newest atom, and returns its index.
  size_t add(Shape Atom, ConstraintId Constraint);
  void remove(size_t Index) { Entries[Index].Number = Count::Removed; }
  /// Allows that a single atom may be gone.
  void release(size_t Index, Meter &Work);
  void widen(size_t Index, const Shape &By);
  /// Allows any number of atoms of this shape and age.
  void allow(const Shape &Atom, ConstraintId Constraint, uint32_t Age, Meter &Work);

private:
  std::vector<Entry> Entries;
  uint32_t Clock = 0;
  uint64_t Version = 0;
};

} // namespace chrconf::machine
