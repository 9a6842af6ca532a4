// Turns the joins of a group's peaks into a proof, by the cheapest criterion that is allowed.
#pragma once

#include "analysis/proof/Cases.h"

#include <variant>

namespace chrconf {

/// \p Joined must hold every case of every critical peak of \p Members, none of them open.
std::variant<Proof, Obstacle> applyCriteria(Context &Ctx, const Rules &Members, Cases &Joined,
                                            Criterion Allowed);

} // namespace chrconf
