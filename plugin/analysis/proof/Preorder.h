// What is known of a total preorder, closed under transitivity, with undo.
#pragma once

#include "theory/Budget.h"

#include <vector>

namespace chrconf {

class Preorder {
public:
  /// `Low < High`, or `Low <= High`.
  struct Fact {
    size_t Low;
    size_t High;
    bool Strict;

    Fact opposite() const { return {High, Low, !Strict}; }
  };

  Preorder(size_t Size, Budget &Work) : Size(Size), Work(Work) {
    Work.spend(Size * Size / 8);
    Cells.resize(Size * Size);
    for (size_t I = 0; I < Size; ++I)
      Cells[I * Size + I] = AtMost;
  }

  bool knows(const Fact &F) const { return at(F.Low, F.High) >= (F.Strict ? Below : AtMost); }
  bool allows(const Fact &F) const { return !knows(F.opposite()); }

  /// False, and nothing is added, if the fact contradicts what is known.
  bool add(const Fact &F) {
    if (!allows(F) || knows(F))
      return allows(F);
    std::vector<size_t> Above;
    for (size_t High = 0; High < Size; ++High)
      if (at(F.High, High) != Unknown)
        Above.push_back(High);
    for (size_t Low = 0; Low < Size; ++Low) {
      if (at(Low, F.Low) == Unknown)
        continue;
      Work.spend(1 + Above.size() / 4);
      for (const size_t High : Above)
        raise(Low * Size + High,
              std::max({at(Low, F.Low), F.Strict ? Below : AtMost, at(F.High, High)}));
    }
    Work.spend(Size / 8);
    return true;
  }

  size_t mark() const { return Trail.size(); }
  void undo(size_t Mark) {
    for (; Trail.size() > Mark; Trail.pop_back())
      Cells[Trail.back().first] = Trail.back().second;
  }

private:
  enum Relation : uint8_t { Unknown, AtMost, Below };

  Relation at(size_t Low, size_t High) const { return Cells[Low * Size + High]; }
  void raise(size_t Cell, Relation To) {
    if (Cells[Cell] >= To)
      return;
    Trail.emplace_back(Cell, Cells[Cell]);
    Cells[Cell] = To;
  }

  size_t Size;
  Budget &Work;
  std::vector<Relation> Cells;
  std::vector<std::pair<size_t, Relation>> Trail;
};

} // namespace chrconf
