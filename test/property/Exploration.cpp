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

std::set<size_t> Exploration::futureOf(size_t From) const {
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

/// The smallest future has no way out, so any other future holds all of it or none.
bool Exploration::diverges() const {
  std::vector<std::set<size_t>> Futures;
  for (const auto &Entry : Successors)
    if (std::set<size_t> Future = futureOf(Entry.first); !Future.empty())
      Futures.push_back(std::move(Future));
  const auto Smallest = std::min_element(Futures.begin(), Futures.end(),
                                         [](auto &A, auto &B) { return A.size() < B.size(); });
  return std::any_of(Futures.begin(), Futures.end(),
                     [&](auto &Future) { return !Future.contains(*Smallest->begin()); });
}

} // namespace chrconf::property
