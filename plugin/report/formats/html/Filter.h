// Runs a text through another program, and leaves nothing behind however chrconf ends.
#pragma once

#include <string>
#include <vector>

namespace chrconf::report::html {

/// What the program at \p Path prints for \p Input, until it ends or \p Seconds have passed.
/// \p Arguments start with its name. The result is empty if it cannot be run.
std::string filter(const std::string &Path, std::vector<const char *> Arguments,
                   const std::string &Input, unsigned Seconds);

} // namespace chrconf::report::html
