// How near a mistyped name is to the one that was meant.
#pragma once

#include <string_view>

namespace chrconf {

/// Whether \p Slips insertions, deletions, substitutions or swaps of neighbours turn \p A into
/// \p B.
bool isWithinSlips(std::string_view A, std::string_view B, size_t Slips);
/// The most slips that a name as long as \p Written is taken to have.
size_t plausibleSlips(std::string_view Written);

} // namespace chrconf
