// Writes a contract as lines at the end of a Prolog file. Nothing moves, so a rule that a comment
// refers to by its line keeps that line.
#pragma once

#include "ir/Program.h"

namespace chrconf::prolog {

/// \p End is where the reading of the file stops.
std::shared_ptr<const SourceEditor> makeEditor(Location End);

} // namespace chrconf::prolog
