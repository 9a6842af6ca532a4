// A set of small numbers, as a bit vector.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace chrconf::determinism {

class IndexSet {
public:
  static IndexSet of(uint32_t Index) {
    IndexSet Single;
    Single.insert(Index);
    return Single;
  }

  bool contains(uint32_t Index) const {
    return Index / Width < Words.size() && ((Words[Index / Width] >> (Index % Width)) & 1U) != 0;
  }
  bool empty() const { return Words.empty(); }
  bool intersects(const IndexSet &Other) const {
    for (size_t I = 0; I < std::min(Words.size(), Other.Words.size()); ++I)
      if ((Words[I] & Other.Words[I]) != 0)
        return true;
    return false;
  }
  /// Ascending.
  std::vector<uint32_t> members() const {
    std::vector<uint32_t> All;
    for (uint32_t I = 0; I < Words.size(); ++I)
      for (uint64_t Rest = Words[I]; Rest != 0; Rest &= Rest - 1)
        All.push_back(I * Width + static_cast<uint32_t>(std::countr_zero(Rest)));
    return All;
  }

  // These return whether the set has grown.
  bool insert(uint32_t Index) {
    const bool IsNew = !contains(Index);
    Words.resize(std::max<size_t>(Words.size(), Index / Width + 1));
    Words[Index / Width] |= uint64_t{1} << (Index % Width);
    return IsNew;
  }
  bool merge(const IndexSet &Other) {
    Words.resize(std::max(Words.size(), Other.Words.size()));
    bool Grown = false;
    for (size_t I = 0; I < Other.Words.size(); ++I) {
      Grown |= (Other.Words[I] & ~Words[I]) != 0;
      Words[I] |= Other.Words[I];
    }
    return Grown;
  }

private:
  static constexpr uint32_t Width = 64;
  std::vector<uint64_t> Words; ///< The last is never 0.
};

} // namespace chrconf::determinism
