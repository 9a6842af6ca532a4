// Interned strings: copied and compared as one pointer, hashed the same on every machine.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace chrconf {

/// Folds \p Value into \p Seed. Search order depends on hashes, so they never involve an address.
constexpr uint64_t mix(uint64_t Seed, uint64_t Value) {
  const uint64_t Mixed = (Seed ^ Value) * 0x9E3779B97F4A7C15ULL + 0x632BE59BD9B4E019ULL;
  return Mixed ^ (Mixed >> 29U);
}

class Name {
public:
  Name() = default;
  Name(std::string_view Text);
  Name(const std::string &Text) : Name(std::string_view(Text)) {}
  Name(const char *Text) : Name(std::string_view(Text)) {}

  const std::string &str() const;
  bool empty() const { return Interned == nullptr; }
  uint64_t hash() const { return Interned != nullptr ? Interned->second : 0; }

  friend bool operator==(Name A, Name B) { return A.Interned == B.Interned; }
  friend bool operator<(Name A, Name B) { return A != B && A.str() < B.str(); }

private:
  const std::pair<const std::string, uint64_t> *Interned = nullptr;
};

} // namespace chrconf

template <>
struct std::hash<chrconf::Name> {
  size_t operator()(chrconf::Name N) const { return N.hash(); }
};
