// The limits that can stop an analysis.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace chrconf {

enum class Limit : uint8_t {
  Work, ///< The budget for the whole program.
  MaxStates,
  MaxDepth,
  MaxPeaks,
  SolverBudget,
  TermSize,
  IntegerSize,
  GuardSize,
  NonLinear,
  Memory,
};

/// In the order of `Limit`. A limit that an option sets has that option's name.
inline constexpr std::array LimitNames = {
    "work",      "max-states",   "max-depth",  "max-peaks",  "solver-budget",
    "term-size", "integer-size", "guard-size", "non-linear", "memory"};
static_assert(LimitNames.size() == static_cast<std::size_t>(Limit::Memory) + 1);

constexpr const char *limitName(Limit Which) { return LimitNames[static_cast<std::size_t>(Which)]; }

} // namespace chrconf
