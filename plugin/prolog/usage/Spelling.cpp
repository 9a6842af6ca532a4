#include "prolog/usage/Spelling.h"

#include <algorithm>

namespace chrconf::prolog {

/// Whether \p Slips insertions, deletions, substitutions or swaps of neighbours turn \p A into \p
/// B.
static bool isWithinSlips(std::string_view A, std::string_view B, size_t Slips) {
  const auto Common =
      static_cast<size_t>(std::mismatch(A.begin(), A.end(), B.begin(), B.end()).first - A.begin());
  A.remove_prefix(Common);
  B.remove_prefix(Common);
  if (A.empty() || B.empty() || Slips == 0)
    return A.size() + B.size() <= Slips;
  const bool Swapped = A.size() > 1 && B.size() > 1 && A[0] == B[1] && A[1] == B[0];
  return isWithinSlips(A.substr(1), B, Slips - 1) || isWithinSlips(A, B.substr(1), Slips - 1) ||
         isWithinSlips(A.substr(1), B.substr(1), Slips - 1) ||
         (Swapped && isWithinSlips(A.substr(2), B.substr(2), Slips - 1));
}

std::optional<Functor> likelyMeant(const Functor &Written, const std::set<Functor> &Known) {
  constexpr size_t MaxCompared = 2000;
  constexpr size_t LettersPerSlip = 3;
  const auto Gap = [&Written](const Functor &F) {
    return std::max(F.second, Written.second) - std::min(F.second, Written.second);
  };
  std::optional<Functor> Best;
  for (auto At = Known.lower_bound({Written.first, 0});
       At != Known.end() && At->first == Written.first; ++At)
    if (!Best || Gap(*At) < Gap(*Best))
      Best = *At;
  const std::string &Text = Written.first.str();
  const size_t MostSlips = std::min<size_t>(2, Text.size() / LettersPerSlip);
  for (size_t Slips = 1; Slips <= MostSlips && Known.size() <= MaxCompared; ++Slips)
    for (const Functor &F : Known)
      if (!Best && F.second == Written.second && isWithinSlips(Text, F.first.str(), Slips))
        Best = F;
  return Best;
}

} // namespace chrconf::prolog
