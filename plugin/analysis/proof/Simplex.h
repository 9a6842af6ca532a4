// Finds weights by linear programming, so that a program without arithmetic never starts Z3.
#pragma once

#include "theory/Budget.h"

#include <map>
#include <vector>

namespace chrconf {

/// A linear form: a coefficient for each unknown that it uses.
using LinearForm = std::map<size_t, int64_t>;

int64_t evaluate(const LinearForm &Form, const std::vector<int64_t> &Values);

/// Looks for natural numbers that make all of \p NonNegative at least 0, and as many as possible of
/// \p Wanted at least 1 and the others at least 0. The result is a guess from floating-point
/// arithmetic, which the caller must check.
std::vector<int64_t> findWeights(size_t Unknowns, const std::vector<LinearForm> &NonNegative,
                                 const std::vector<LinearForm> &Wanted, Budget &Work);

} // namespace chrconf
