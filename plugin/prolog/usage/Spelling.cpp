#include "prolog/usage/Spelling.h"

#include "ir/Slips.h"

#include <algorithm>

namespace chrconf::prolog {

std::optional<Functor> likelyMeant(const Functor &Written, const std::set<Functor> &Known) {
  constexpr size_t MaxCompared = 2000;
  const auto Gap = [&Written](const Functor &F) {
    return std::max(F.second, Written.second) - std::min(F.second, Written.second);
  };
  std::optional<Functor> Best;
  for (auto At = Known.lower_bound({Written.first, 0});
       At != Known.end() && At->first == Written.first; ++At)
    if (!Best || Gap(*At) < Gap(*Best))
      Best = *At;
  const std::string &Text = Written.first.str();
  const size_t MostSlips = plausibleSlips(Text);
  for (size_t Slips = 1; Slips <= MostSlips && Known.size() <= MaxCompared; ++Slips)
    for (const Functor &F : Known)
      if (!Best && F.second == Written.second && isWithinSlips(Text, F.first.str(), Slips))
        Best = F;
  return Best;
}

} // namespace chrconf::prolog
