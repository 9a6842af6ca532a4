// The `% chrconf:` comments, which say what the DSL's members other than rules say.
#pragma once

#include "prolog/lower/Lowering.h"

namespace chrconf::prolog {

/// Adds the members of \p File to \p Out, which has its rules. A wrong one is reported in \p File.
void addMembers(ConsultedFile &File, FileFacts &Known, Program &Out);

} // namespace chrconf::prolog
