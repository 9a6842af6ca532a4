// Equality of lists and multisets of terms, up to the names of their variables.
#pragma once

#include "verify/Session.h"

namespace chrconf::verify {

class Variant {
public:
  enum class Types : uint8_t { Ignored, Compared }; ///< Those of variables.

  Variant(Terms List, Terms Multiset, Budget &Work);

  /// Equal for any two that `isSame` accepts.
  uint64_t hash() const { return Hash; }
  /// Whether a one-to-one renaming turns the list and the multiset into those of \p Other.
  bool isSame(const Variant &Other, Types How, Budget &Work) const;

private:
  struct Renaming;
  bool extend(const Variant &Other, size_t Next, const Renaming &SoFar, Budget &Work) const;

  Terms Parts;                   ///< In the order of their colours.
  std::vector<uint64_t> Colours; ///< For each part, a hash that no renaming changes.
  uint64_t Hash = 0;
};

} // namespace chrconf::verify
