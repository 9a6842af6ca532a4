#include "ir/Slips.h"

#include <algorithm>

namespace chrconf {

bool isWithinSlips(std::string_view A, std::string_view B, size_t Slips) {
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

size_t plausibleSlips(std::string_view Written) {
  constexpr size_t LettersPerSlip = 3;
  return std::min<size_t>(2, Written.size() / LettersPerSlip);
}

} // namespace chrconf
