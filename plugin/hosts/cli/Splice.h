// Inserts text into the bytes of a source file, in that file's encoding and with its line ends.
#pragma once

#include "ir/FrontEnd.h"

namespace chrconf::hosts {

/// \p Bytes with all of \p Edits; none if a place is not in them. A column counts bytes in C++, and
/// characters in Prolog.
std::optional<std::string> splice(std::string_view Bytes, const SourceEditor::Insertions &Edits,
                                  Syntax Language);

} // namespace chrconf::hosts
