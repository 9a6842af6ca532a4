// Seeded choices that are the same with every compiler and standard library.
#pragma once

#include <random>
#include <vector>

namespace chrconf::property {

class RandomSource {
public:
  explicit RandomSource(uint64_t Seed) : Engine(Seed) {}

  size_t below(size_t Bound) { return Engine() % Bound; }
  bool percent(size_t Chance) { return below(100) < Chance; }
  template <typename T>
  T among(const std::vector<T> &Choices) {
    return Choices[below(Choices.size())];
  }
  template <typename T>
  void shuffle(std::vector<T> &Items) {
    for (size_t I = Items.size(); I > 1; --I)
      std::swap(Items[I - 1], Items[below(I)]);
  }

private:
  std::mt19937_64 Engine;
};

} // namespace chrconf::property
