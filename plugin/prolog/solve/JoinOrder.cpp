#include "prolog/solve/JoinOrder.h"

#include <algorithm>

namespace chrconf::prolog {
namespace {

struct PartialJoin {
  std::vector<uint32_t> Joined; ///< The active head first.
  std::vector<uint32_t> Left;
  int Cost = 0;
};

class BinomialHeap {
public:
  void insert(PartialJoin Join) {
    Nodes.push_back({std::move(Join), {}});
    Roots = meld({Nodes.size() - 1}, Roots);
  }

  PartialJoin takeLeast() {
    Tree *Least = nullptr;
    for (Tree &Root : Roots)
      if (Root && (Least == nullptr || costOf(*Root) < costOf(**Least)))
        Least = &Root;
    Node Taken = std::move(Nodes[*std::exchange(*Least, std::nullopt)]);
    Roots = meld(Taken.Children, Roots);
    return std::move(Taken.Join);
  }

private:
  using Tree = std::optional<size_t>;
  using Forest = std::vector<Tree>; ///< By rank.
  struct Node {
    PartialJoin Join;
    Forest Children;
  };

  int costOf(size_t Index) const { return Nodes[Index].Join.Cost; }

  size_t link(size_t First, size_t Second) {
    if (costOf(First) >= costOf(Second))
      std::swap(First, Second);
    Nodes[First].Children.emplace_back(Second);
    return First;
  }

  Forest meld(Forest A, Forest B) {
    Forest Sum;
    Tree Carry;
    for (size_t Rank = 0; Rank < std::max(A.size(), B.size()) || Carry; ++Rank) {
      std::array<Tree, 3> Three{Rank < A.size() ? A[Rank] : Tree(),
                                Rank < B.size() ? B[Rank] : Tree(), Carry};
      while (Three[0].has_value() != Three[1].has_value())
        std::rotate(Three.begin(), Three.begin() + 1, Three.end());
      Sum.push_back(Three[2]);
      Carry = Three[0] ? Tree(link(*Three[0], *Three[1])) : Tree();
    }
    return Sum;
  }

  std::vector<Node> Nodes;
  Forest Roots;
};

Terms variablesOfHeads(const Terms &Heads, const std::vector<uint32_t> &Which) {
  Terms Variables;
  for (const uint32_t Head : Which)
    collectVariables(Heads[Head], Variables);
  return Variables;
}

/// The cost of finding a head through \p Variables.
int costOfScan(const Terms &Variables, const Terms &Known, const Terms &Later) {
  const auto CountIn = [&](const Terms &Others) {
    return static_cast<int>(std::count_if(Variables.begin(), Variables.end(), [&](const Term &V) {
      return std::find(Others.begin(), Others.end(), V) != Others.end();
    }));
  };
  if (Variables.empty() || CountIn(Known) > 0)
    return Variables.empty() ? 0 : std::max(10 - CountIn(Known), 0);
  if (CountIn(Later) > 0)
    return 100 * std::max(10 - CountIn(Later), 1);
  return 1000 * std::max(10 - static_cast<int>(Variables.size()), 1);
}

int costOfHead(const Term &Head, const DeclaredArguments &Declared, const Terms &Known,
               const Terms &Later) {
  constexpr int OfHashLookup = 100;
  constexpr int PerGroundScan = 200;
  const auto IsKnown = [&](const Term &V) {
    return std::find(Known.begin(), Known.end(), V) != Known.end();
  };
  Terms Open = variablesOf({Head});
  bool HasKey = false;
  bool HasOnlyGroundKeys = true;
  for (size_t I = 0; I < Head.arity(); ++I) {
    const Terms Own = variablesOf({Head.arg(I)});
    const bool IsKey = std::all_of(Own.begin(), Own.end(), IsKnown);
    HasKey |= IsKey && Declared[I].IsGround;
    HasOnlyGroundKeys &= !Declared[I].IsWatched;
    if (Declared[I].IsGround)
      std::erase_if(Open, [&](const Term &V) { return occurs(V.id(), Head.arg(I)); });
  }
  const int Scanning = HasOnlyGroundKeys
                           ? PerGroundScan * costOfScan(variablesOf({Head}), Known, Later)
                           : costOfScan(Open, Known, Later);
  return HasKey ? std::min(OfHashLookup, Scanning) : Scanning;
}

} // namespace

void optimizeJoin(const Terms &Heads, const std::vector<const DeclaredArguments *> &Declared,
                  uint32_t Active, std::vector<uint32_t> &Partners, uint64_t &Fuel) {
  constexpr size_t MaxPartners = 6;
  if (Partners.size() < 2 || Partners.size() > MaxPartners)
    return;
  const uint64_t Size = make("heads", Heads).size();
  BinomialHeap Queue;
  PartialJoin Best{{Active}, Partners};
  for (; !Best.Left.empty(); Best = Queue.takeLeast()) {
    Fuel -= std::min(Fuel, Best.Left.size() * Size * Size);
    if (Fuel == 0)
      return;
    const Terms Known = variablesOfHeads(Heads, Best.Joined);
    for (const uint32_t Head : Best.Left) {
      PartialJoin Longer = Best;
      Longer.Joined.push_back(Head);
      std::erase(Longer.Left, Head);
      Longer.Cost +=
          costOfHead(Heads[Head], *Declared[Head], Known, variablesOfHeads(Heads, Longer.Left));
      Queue.insert(std::move(Longer));
    }
  }
  Partners.assign(Best.Joined.begin() + 1, Best.Joined.end());
}

} // namespace chrconf::prolog
