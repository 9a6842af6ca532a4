#include "Exploration.h"

#include <algorithm>

namespace chrconf::property {

Exploration::Exploration(const Program &Source, const Configuration &Start, Semantics How)
    : States{Start}, Numbers{{Start, 0}} {
  constexpr size_t MaxStates = 48;
  constexpr size_t MaxGrowth = 3;
  for (size_t I = 0; I < States.size(); ++I) {
    if (States[I].Atoms.size() > Start.Atoms.size() + MaxGrowth)
      continue;
    try {
      const Configurations Results = steps(Source, States[I], How);
      std::vector<size_t> Known;
      for (const Configuration &Next : Results) {
        if (States.size() < MaxStates && Numbers.emplace(Next, States.size()).second)
          States.push_back(Next);
        if (reaches(Next))
          Known.push_back(Numbers.at(Next));
      }
      if (Known.size() == Results.size())
        Successors[I] = Known;
    } catch (const OutOfBounds &) {
      continue;
    }
  }
}

Configurations Exploration::finalStores() const {
  Configurations Stores;
  for (const auto &[State, Next] : Successors)
    if (Next.empty())
      Stores.insert(States[State].withoutHistory());
  return Stores;
}

std::set<size_t> Exploration::reachableFrom(size_t From) const {
  std::set<size_t> Seen = {From};
  for (std::vector<size_t> Pending = {From}; !Pending.empty();) {
    const auto Entry = Successors.find(Pending.back());
    Pending.pop_back();
    if (Entry == Successors.end())
      return {};
    for (const size_t Next : Entry->second)
      if (Seen.insert(Next).second)
        Pending.push_back(Next);
  }
  return Seen;
}

/// In the smallest reachable set, every state reaches every other. So any other reachable set holds
/// all of it or none, and testing one of its states is enough.
bool Exploration::diverges() const {
  std::vector<std::set<size_t>> ReachableSets;
  for (const auto &Entry : Successors)
    if (std::set<size_t> Reachable = reachableFrom(Entry.first); !Reachable.empty())
      ReachableSets.push_back(std::move(Reachable));
  const auto Smallest = std::min_element(ReachableSets.begin(), ReachableSets.end(),
                                         [](auto &A, auto &B) { return A.size() < B.size(); });
  return std::any_of(ReachableSets.begin(), ReachableSets.end(),
                     [&](auto &Reachable) { return !Reachable.contains(*Smallest->begin()); });
}

} // namespace chrconf::property
