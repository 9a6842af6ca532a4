// Writes to the terminal and to files, and reports each failure, such as a full disk.
#pragma once

#include "hosts/cli/Arguments.h"

#include <cstdio>

namespace chrconf::hosts {

/// Returns whether all of \p Text was written.
bool print(std::FILE *Stream, std::string_view Text);

/// Prints "chrconf: error: " and \p Message.
ExitStatus fail(const std::string &Message);

/// Writes to \p Path, or to standard output if that is empty or "-". Says why if it cannot.
ExitStatus writeOutput(const std::string &Path, std::string_view Text);

/// Whether \p Path stands for a file that is open already, as /dev/stdout does.
bool namesOpenStream(std::string_view Path);

/// Whether \p Stream is a terminal that understands escape sequences.
bool isSmartTerminal(std::FILE *Stream);
bool usesColors(const Arguments &Args, std::FILE *Stream);

} // namespace chrconf::hosts
