// The checks that a user can switch on and off. `Checks.def` lists them.
#pragma once

#include <bitset>
#include <cstdint>

namespace chrconf {

enum class Check : uint8_t {
#define CHECK(Id, ...) Id,
#include "ir/Checks.def"
};

inline constexpr Check AllChecks[] = {
#define CHECK(Id, ...) Check::Id,
#include "ir/Checks.def"
};

/// Indexed by `Check`.
using CheckSet = std::bitset<std::size(AllChecks)>;

} // namespace chrconf
