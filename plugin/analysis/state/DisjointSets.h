// Union-find over the numbers from 0.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace chrconf {

class DisjointSets {
public:
  explicit DisjointSets(size_t Count = 0) : Parent(Count) {
    std::iota(Parent.begin(), Parent.end(), 0);
  }

  size_t add() { return Parent.emplace_back(Parent.size()); }
  size_t find(size_t Item) {
    while (Parent[Item] != Item)
      Item = Parent[Item] = Parent[Parent[Item]];
    return Item;
  }
  void unite(size_t A, size_t B) {
    const size_t Root = find(B);
    Parent[find(A)] = Root;
  }

private:
  std::vector<size_t> Parent;
};

} // namespace chrconf
