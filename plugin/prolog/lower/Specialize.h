// Lowers a file again, for the queries whose arguments are narrower than its declarations say.
#pragma once

#include "ir/Specialization.h"
#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// \p File must have given a program whose constraints are parallel to \p Wanted.
Specialization specialize(ConsultedFile File, std::vector<Constraint> Wanted);

} // namespace chrconf::prolog
